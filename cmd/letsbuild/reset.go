package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
)

func newResetCommand(a *app) *cobra.Command {
	var whole wholeFile
	cmd := &cobra.Command{
		Use:   "reset EXERCISE|CHAPTER",
		Short: "Begin an exercise or a chapter again",
		Long: `Turn an exercise's functions back into stubs, leaving the rest of the file as it
is, or make all of a chapter's Go files as they were at first. A backup is saved.
A challenge is reset only if you name it.`,
		Example:           "  letsbuild reset 3.2\n  letsbuild reset 3",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFirst(exerciseNames, chapterNames),
		RunE: a.changing(func(w *workspace.Workspace, b *book.Book, args []string) error {
			target, err := b.Find(args[0])
			if err != nil {
				return err
			}
			what := fmt.Sprint("Chapter ", target.Chapter.Number)
			change := func(bool) (workspace.Result, error) { return w.ResetChapter(b, target.Chapter) }
			if e := target.Exercise; e != nil {
				what = e.Label()
				change = func(wholeFile bool) (workspace.Result, error) { return w.Reset(b, e, wholeFile) }
			}
			result, err := whole.offer(a, change)
			if err == nil {
				a.reportChange(result, what+" is unwritten again.", what+" is already as it began.")
			}
			return err
		}),
	}
	whole.addTo(cmd)
	return cmd
}
