package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"
)

// addCommands lists every command, in the order of the help text.
func addCommands(a *app, root *cobra.Command) {
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, cmd := range commands {
			cmd.GroupID = title
			root.AddCommand(cmd)
		}
	}
	group("To work through the book:",
		newWatchCommand(a),
		newCheckCommand(a),
		newTraceCommand(a),
		newListCommand(a),
		newReadCommand(a),
		newHintCommand(a),
		newSolutionCommand(a),
		newSiteCommand(a),
	)
	group("To see your code run:",
		newPlayCommand(a),
		newFigureCommand(a),
		newObjcCommand(a),
		newBenchCommand(a),
	)
	group("To look after your workspace:",
		newInitCommand(a),
		newUpdateCommand(a),
		newResetCommand(a),
		newAdoptCommand(a),
		newBorrowCommand(a),
		newRestoreCommand(a),
		newUndoCommand(a),
	)
	group("For instructors:",
		newAssignCommand(a),
		newGradeCommand(a),
	)
	group("For the book's maintainers:",
		newDevCommand(a),
	)
}

func newDevCommand(a *app) *cobra.Command {
	dev := &cobra.Command{
		Use:     "dev",
		Short:   "Generate, verify and release the book",
		Example: "  letsbuild dev generate",
	}
	dev.AddCommand(
		newGenerateCommand(a),
		newVerifyCommand(a),
		newMutateCommand(a),
		newMeasureCommand(a),
		newDistCommand(a),
	)
	return dev
}

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "letsbuild",
		Short: "Build Objective-C's memory management in Go, one exercise at a time",
		Long: `Build Objective-C's memory management in Go, one exercise at a time.

With no command, letsbuild shows the next exercise, its verdict and what to do now.`,
		Example: `  letsbuild          show the next exercise
  letsbuild watch    check it again on every save`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(*cobra.Command, []string) error { return a.showNext() },
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	addCommands(a, root)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Short = "Print a script that makes your shell complete commands and exercises"
		completion.Example = "  source <(letsbuild completion bash)"
	}
	return root
}

// run carries out a command line and returns the exit code.
func (a *app) run(args []string) int {
	root := newRootCommand(a)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	started := false
	prepare(root, &started)

	cmd, err := root.ExecuteContextC(a.ctx)
	var exit *exitError
	switch {
	case err == nil:
		return exitOK
	case a.ctx.Err() != nil:
		return exitInterrupted
	case errors.As(err, &exit):
		if exit.cause != nil {
			a.notef("letsbuild: %v\n", err)
		}
		return exit.code
	case !started:
		path := strings.TrimPrefix(cmd.CommandPath(), root.Name())
		a.notef("letsbuild: %s\nFor help, run: %s%s --help\n", strings.TrimSpace(err.Error()), a.self, path)
		return exitUsage
	}
	a.notef("letsbuild: %v\n", err)
	return exitFailed
}

// prepare makes every command record that it started: an error before that
// point is cobra's, about flags or arguments, and so means wrong use.
func prepare(cmd *cobra.Command, started *bool) {
	if !cmd.Runnable() && cmd.HasParent() {
		// Left alone, cobra answers a misspelt subcommand with help and exit 0.
		cmd.Args = cobra.NoArgs
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		prepare(sub, started)
	}
}
