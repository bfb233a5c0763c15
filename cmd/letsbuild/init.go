package main

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
)

func newInitCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Make a workspace of your own in a new or empty folder",
		Long: `Make a workspace: a Go module with the chapters and the test harness, and no
solutions. It works offline, with nothing but Go, and can be moved or kept in git.`,
		Example: "  letsbuild init my-workbook",
		Args:    cobra.ExactArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(_ *cobra.Command, args []string) error {
			b, err := a.book()
			if err != nil {
				return err
			}
			w, err := workspace.Create(args[0], b, workspace.Options{Release: version()})
			if err != nil {
				return err
			}
			a.printf("Made a workspace in %s, with %d exercises.\nBegin with:\n\n", w.Root, len(b.Exercises()))
			self := a.self
			if strings.HasPrefix(self, "go run .") {
				// That path means nothing in the new folder.
				a.printf("  %s\n", strings.Replace(self, "go run", "go install", 1))
				self = "letsbuild"
			} else if program, err := os.Executable(); err == nil && strings.ContainsAny(self, `/\`) && !strings.HasPrefix(self, "go run") {
				self = shellWord(program)
			}
			if args[0] != "." {
				enter := "cd"
				if here, _ := os.Getwd(); !strings.EqualFold(filepath.VolumeName(here), filepath.VolumeName(w.Root)) {
					enter = "pushd" // in cmd, cd stays on the current drive
				}
				a.printf("  %s %s\n", enter, shellWord(w.Root))
			}
			a.printf("  %s\n", self)
			return nil
		},
	}
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./:-]+$`)

// shellWord quotes a path so that it can be pasted into a shell.
func shellWord(path string) string {
	switch {
	case plainWord.MatchString(filepath.ToSlash(path)):
		return path
	case runtime.GOOS == "windows":
		return `"` + path + `"`
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
