package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/watch"
	"github.com/letsbuild/letsbuild/site/book"
)

func newWatchCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "watch [EXERCISE|CHAPTER]",
		Short: "Check your code on every save, and move on when it passes",
		Long: `Show the exercise that you are on, check it on every save, and move on when it
passes. Name an exercise or a chapter to skip ahead to it.

Keys: h for a hint, t to step through a failure, r to read, l to list the exercises
and choose one, c to check again, q to quit. With no terminal, each verdict is
printed as plain lines.`,
		Example:           "  letsbuild watch\n  letsbuild watch 7",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeFirst(chapterNames, exerciseNames),
		RunE: func(_ *cobra.Command, args []string) error {
			view, err := a.openView()
			if err != nil {
				return err
			}
			var from book.Target
			if len(args) > 0 {
				if from, err = findTarget(view, args[0]); err != nil {
					return err
				}
			}
			if a.canStep() {
				return watch.Screen(a.ctx, view, from, a.stdin.(*os.File), a.stdout.(*os.File))
			}
			return watch.Lines(a.ctx, view, from, a.stdout)
		},
	}
}
