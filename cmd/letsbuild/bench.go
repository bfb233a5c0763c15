package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/cmd/internal/screen"
	"github.com/letsbuild/letsbuild/cmd/internal/timing"
	"github.com/letsbuild/letsbuild/go-test-harness/bench"
	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/solutions/catalog"
)

// A benchReport is what bench --json prints.
type benchReport struct {
	Version   int            `json:"version"`
	Chapter   int            `json:"chapter"`
	Title     string         `json:"title"`
	Op        string         `json:"op"`
	Yours     []bench.Timing `json:"yours,omitempty"`
	Reference []bench.Timing `json:"reference"`
}

func newBenchCommand(a *app) *cobra.Command {
	var reference, asJSON bool
	cmd := &cobra.Command{
		Use:   "bench [CHAPTER]",
		Short: "Time your code beside the book's, and beside the design before it",
		Long: `Time a chapter's design and the one before it, on your code and on the book's
solutions. With no CHAPTER, take your latest finished one that has a comparison.

Speed never decides whether an exercise passes.`,
		Example: `  letsbuild bench
  letsbuild bench 9 --json
  letsbuild bench side-tables --reference`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeFirst(chapterNames),
		RunE: func(_ *cobra.Command, args []string) error {
			comparisons := catalog.Comparisons()
			c, err := a.chooseChapter(strings.Join(args, ""), reference, chapterUse{
				numbers: slices.Sorted(maps.Keys(comparisons)), lacks: "has nothing to time", doing: "Timing", naming: "Run " + a.self + " bench",
			})
			if err != nil {
				return err
			}
			report := benchReport{Version: 1, Chapter: c.Number, Title: comparisons[c.Number].Title, Op: comparisons[c.Number].Op}
			if !reference {
				if report.Yours, err = a.timeLearner(c); err != nil {
					return err
				}
			}
			report.Reference = comparisons[c.Number].Run().Timings
			if asJSON {
				return a.showJSON(report)
			}
			a.showFigure(report.figure(), false)
			return nil
		},
	}
	cmd.Flags().BoolVar(&reference, "reference", false, "time only the book's solutions")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the timings as JSON")
	return cmd
}

func (a *app) timeLearner(c *book.Chapter) (timings []bench.Timing, err error) {
	err = a.withLearnersCode(c, func(view screen.View, module gobuild.Module) error {
		outcome, err := timing.Learner(a.ctx, module, c)
		if outcome.Prints != "" {
			a.notef("%s\nYour prints are part of what was timed.\n", view.Prints(outcome.Prints))
		}
		if e, unknown := view.Book.FindExercise(outcome.Stub); unknown == nil {
			return errors.New(needsExercise(view, e))
		}
		if outcome.Failure != "" {
			return fmt.Errorf("your code stopped: %s\nThe tests may say more: %s check %d", outcome.Failure, a.self, c.Number)
		}
		timings = outcome.Result.Timings
		return err
	})
	return timings, err
}

// figure puts each design of the learner's next to the book's, on one scale.
func (r benchReport) figure() picture.Figure {
	var all bench.Result
	for i, theirs := range r.Reference {
		if i < len(r.Yours) {
			yours := r.Yours[i]
			yours.Design, theirs.Design = theirs.Design+", yours", theirs.Design+", the book's"
			all.Timings = append(all.Timings, yours)
		}
		all.Timings = append(all.Timings, theirs)
	}
	f := picture.Figure{Title: r.Title}
	f.Add("The time for "+r.Op+". Shorter is faster.", all.Panel("").WithNote("The median of %d samples, and the range of their middle 80%%.", bench.Samples))
	return f
}
