package main

import (
	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
)

func newAdoptCommand(a *app) *cobra.Command {
	var whole wholeFile
	cmd := &cobra.Command{
		Use:   "adopt EXERCISE",
		Short: "Put the book's solution to one exercise into your file",
		Long: `Replace your functions for one exercise with the book's, and add the helpers
that they call. The rest of your file stays. A backup is saved.`,
		Example:           "  letsbuild adopt 3.2",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFirst(exerciseNames),
		RunE: a.changing(func(w *workspace.Workspace, b *book.Book, args []string) error {
			e, err := b.FindExercise(args[0])
			if err != nil {
				return err
			}
			result, err := whole.offer(a, func(wholeFile bool) (workspace.Result, error) { return w.Adopt(b, e, wholeFile) })
			if err == nil {
				a.reportChange(result, e.Label()+" now has the book's solution.", e.Label()+" already has the book's solution.")
			}
			return err
		}),
	}
	whole.addTo(cmd)
	return cmd
}
