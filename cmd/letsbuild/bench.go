package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/go-test-harness/bench"
	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/stage"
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

func (a *app) timeLearner(c *book.Chapter) ([]bench.Timing, error) {
	result, err := a.performOnLearner(c, stage.Request{Time: true})
	if err == nil && result.Stub != "" {
		err = errors.New(result.Message)
	} else if err == nil && result.Message != "" {
		err = fmt.Errorf("%s\nThe tests may say more: %s check %d", result.Message, a.self, c.Number)
	}
	return result.Timings, err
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
