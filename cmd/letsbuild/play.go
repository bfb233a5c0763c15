package main

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/go-test-harness/scenario"
	"github.com/letsbuild/letsbuild/site/stage"
	"github.com/letsbuild/letsbuild/solutions/catalog"
)

func newPlayCommand(a *app) *cobra.Command {
	var (
		flags   performFlags
		chapter string
		step    bool
	)
	cmd := &cobra.Command{
		Use:   "play FILE",
		Short: "Play a scenario on your runtime",
		Long: `Play a scenario, a short script of retains, releases and the like, on your latest
finished chapter that has a runtime. A FILE of - is standard input.

The exit code is 0 if the script reaches its end, 1 if the runtime aborts or the
script misuses memory, and 2 if the script is malformed or passes a limit.`,
		Example: `  letsbuild play cycle.scenario
  letsbuild play cycle.scenario --step
  letsbuild play cycle.scenario --chapter 3 --html cycle.html
  echo "new dog" | letsbuild play --reference -`,
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if step && !a.canStep() {
				return usageErrorf("--step reads keys, so it needs a terminal; to step in a browser, use --html FILE")
			}
			request, err := a.readScript(args[0])
			if err != nil {
				return err
			}
			c, err := a.chooseChapter(chapter, flags.reference, chapterUse{
				numbers: catalog.Playable(), lacks: "builds no runtime to play on", doing: "Playing on", naming: "Add --chapter",
			})
			if err != nil {
				return err
			}
			request.Film = flags.html != "" || step
			film, err := a.perform(flags, c, request)
			if step && film != nil && len(film.Frames) > 0 {
				film.Key = 0
				return cmp.Or(a.step(*film), err)
			}
			return err
		},
	}
	flags.addTo(cmd)
	cmd.Flags().BoolVar(&step, "step", false, "step through it in the terminal, with the arrow keys")
	cmd.Flags().StringVar(&chapter, "chapter", "", "play on this `chapter`, finished or not")
	_ = cmd.RegisterFlagCompletionFunc("chapter", completeFrom(chapterNames))
	return cmd
}

// readScript also parses the script, so that a typo need not wait for a build.
func (a *app) readScript(name string) (stage.Request, error) {
	source := a.stdin
	if name == "-" {
		name = "stdin"
	} else {
		file, err := os.Open(name)
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			return stage.Request{}, usageErrorf("cannot read %s: %w", name, cause.Err)
		}
		defer func() { _ = file.Close() }()
		source = file
	}
	var script bytes.Buffer
	parsed := make(chan error, 1)
	go func() { // so that Ctrl-C need not wait for the input to end
		_, err := scenario.Read(name, io.TeeReader(source, &script))
		parsed <- err
	}()
	select {
	case <-a.ctx.Done():
		return stage.Request{}, a.ctx.Err()
	case err := <-parsed:
		if err != nil {
			a.notef("%v\n", err)
		}
		return stage.Request{File: name, Script: script.Bytes()}, exitWith(scenario.ExitCode(err))
	}
}
