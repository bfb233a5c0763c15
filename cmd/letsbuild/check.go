package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/progress"
	"github.com/letsbuild/letsbuild/cmd/internal/screen"
	"github.com/letsbuild/letsbuild/site/book"
)

func newCheckCommand(a *app) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check [EXERCISE|CHAPTER]",
		Short: "Run the tests of an exercise, a chapter or the whole book",
		Long: `Run the tests of an exercise, a chapter or the whole book, and explain the first
failure. The exit code is 0 if they all pass, 1 if not, and 2 for wrong use.`,
		Example: `  letsbuild check 3.2
  letsbuild check refcount-table
  letsbuild check .         the chapter whose folder you are in
  letsbuild check --json`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeFirst(chapterNames, exerciseNames),
		RunE:              func(_ *cobra.Command, args []string) error { return a.check(args, asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (a *app) check(args []string, asJSON bool) error {
	view, err := a.openView()
	if err != nil {
		return err
	}
	tracker := a.tracker(view)
	tracker.Fresh = true
	var target book.Target
	if len(args) > 0 {
		if target, err = findTarget(view, args[0]); err != nil {
			return err
		}
		stopVet := tracker.VetAhead(a.ctx, target.Chapter)
		defer stopVet()
	}
	results, err := a.checkTarget(tracker, target)
	if err != nil {
		return err
	}
	var chapters []*book.Chapter
	for _, r := range results {
		chapters = append(chapters, r.Chapter)
	}
	damage, err := view.Workspace.Damaged(view.Book, chapters...)
	if err != nil {
		return err
	}

	failed := slices.IndexFunc(results, func(r *progress.Result) bool { return r.FirstUnpassed() != nil })
	if failed < 0 {
		failed = slices.IndexFunc(results, func(r *progress.Result) bool { return r.FailedChallenge() != nil })
	}
	focus := failed
	if failed < 0 {
		focus = len(results) - 1
	}
	explained := results[focus]
	if explained.FirstUnpassed() == nil {
		explained = cmp.Or(explained.FailedChallenge(), explained)
	}
	if !asJSON {
		a.show(overview(view, results, results[focus]), view.Failure(explained), view.PassingPrints(explained), view.Notes(results...), view.Damage(damage))
	}
	if results[focus], err = tracker.Advise(a.ctx, results[focus]); err != nil {
		return err
	}
	if asJSON {
		err = a.showJSON(progress.Summarize(results, damage))
	} else {
		a.showMore(view.Advice(results[focus]))
	}
	if err == nil && results[focus].Untouched {
		err = tracker.CheckGo(a.ctx)
	}
	if err == nil && failed >= 0 {
		return exitWith(exitFailed)
	}
	return err
}

// checkTarget takes the zero Target to mean the whole book.
func (a *app) checkTarget(tracker *progress.Tracker, target book.Target) (results []*progress.Result, err error) {
	if target.Chapter == nil {
		results, err = tracker.CheckAll(a.ctx)
	} else {
		results = make([]*progress.Result, 1)
		results[0], err = tracker.Check(a.ctx, target)
	}
	if err == nil && target.Exercise == nil {
		err = tracker.AddChallenges(a.ctx, results)
	}
	return results, err
}

// overview has a line for each exercise of the chapter in focus, and for each
// other chapter that has been begun.
func overview(view screen.View, results []*progress.Result, focus *progress.Result) string {
	if len(results) == 1 {
		return view.Table(focus)
	}
	var rows []string
	for _, r := range results {
		if r != focus && !r.Untouched {
			rows = append(rows, view.Row(r))
		}
	}
	summary := progress.Summarize(results, nil)
	return screen.Paragraphs(view.Bar(summary.Passed, summary.Total), strings.Join(rows, "\n"), view.Table(focus))
}
