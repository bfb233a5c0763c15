package main

import (
	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/edition"
)

func newSolutionCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "solution [EXERCISE]",
		Short: "Show the book's answer to one exercise",
		Long: `Show the book's answer to one exercise, by default the one that you are on.
Your files are not changed.`,
		Example:           "  letsbuild solution 3.2",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeFirst(exerciseNames),
		RunE: func(_ *cobra.Command, args []string) error {
			b, e, err := a.chooseExercise(args)
			if err != nil {
				return err
			}
			if w, err := workspace.Find(".", version()); err == nil {
				if err := w.CheckUngraded(e.Chapter); err != nil {
					return err
				}
			}
			answer, err := edition.Answer(b, e)
			if err != nil {
				return err
			}
			a.show(a.style().Code("go", answer))
			a.notef("\nTo put this into %s, run: %s adopt %s\n", e.Path(), a.self, e.Number)
			return nil
		},
	}
}
