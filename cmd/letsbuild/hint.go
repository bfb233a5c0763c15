package main

import (
	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/progress"
	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
)

func newHintCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "hint [EXERCISE]",
		Short: "Show one more hint",
		Long: `Show one more hint for an exercise, by default the one that you are on. Each has
three: a question, the approach, then pseudocode.`,
		Example:           "  letsbuild hint\n  letsbuild hint 3.2",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeFirst(exerciseNames),
		RunE: func(_ *cobra.Command, args []string) error {
			_, e, err := a.chooseExercise(args)
			if err != nil {
				return err
			}
			shown, graded := len(e.Hints), false // with no workspace, there is nowhere to keep count
			if w, err := workspace.Find(".", version()); err == nil {
				shown, graded = progress.NextHint(w, e), w.CheckUngraded(e.Chapter) != nil
			}
			style := a.style()
			a.show(style.Hints(e, shown, graded))
			if shown < len(e.Hints) {
				a.showMore("For the next hint, run: " + style.Command("hint "+e.Number))
			}
			return nil
		},
	}
}
