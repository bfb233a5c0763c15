package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/figure"
	"github.com/letsbuild/letsbuild/site/stage"
	"github.com/letsbuild/letsbuild/solutions/catalog"
)

func newFigureCommand(a *app) *cobra.Command {
	var (
		flags    performFlags
		allSteps bool
	)
	cmd := &cobra.Command{
		Use:   "figure CHAPTER [NAME]",
		Short: "Draw one of a chapter's figures by running your code",
		Long: `Draw one of a chapter's figures by running your code. With no NAME, list the
chapter's figures. In a terminal, the arrow keys step through it.`,
		Example: `  letsbuild figure 1
  letsbuild figure 1 stale-pointer --all
  letsbuild figure 1 stale-pointer --reference --html stale.html`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeFigure,
		RunE: func(_ *cobra.Command, args []string) error {
			c, names, err := figuresOf(args[0])
			switch {
			case err != nil:
				return err
			case len(names) == 0:
				return usageErrorf("chapter %d has no named figures; draw its scenarios with: %s play FILE --html OUT", c.Number, a.self)
			case len(args) == 1:
				a.show(strings.Join(names, "\n"))
				return nil
			case !slices.Contains(names, args[1]):
				return usageErrorf("chapter %d has no figure %q; it has: %s", c.Number, args[1], strings.Join(names, ", "))
			}
			drawn, err := a.perform(flags, c, stage.Request{Figure: args[1]})
			switch {
			case err != nil || flags.html != "":
			case a.canStep() && !allSteps && len(drawn.Frames) > 1:
				return a.step(*drawn)
			default:
				a.showFigure(*drawn, allSteps)
			}
			return err
		},
	}
	flags.addTo(cmd)
	cmd.Flags().BoolVar(&allSteps, "all", false, "draw every step, not just the one that the book prints")
	return cmd
}

func figuresOf(chapter string) (*book.Chapter, []string, error) {
	b, err := book.Embedded()
	if err != nil {
		return nil, nil, err
	}
	c, err := b.FindChapter(chapter)
	if err != nil {
		return nil, nil, usageErrorf("%w", err)
	}
	return c, slices.Sorted(maps.Keys(catalog.Figures(c.Number))), nil
}

func completeFigure(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) != 1 {
		return completeFirst(chapterNames)(cmd, args, typed)
	}
	_, names, _ := figuresOf(args[0])
	return names, cobra.ShellCompDirectiveNoFileComp
}

func (a *app) showFigure(f picture.Figure, allSteps bool) {
	style := a.style()
	parts := []string{style.Bold(f.Title)}
	for i := range f.Frames {
		if allSteps {
			parts = append(parts, style.Faint(fmt.Sprintf("Step %d of %d", i+1, len(f.Frames))))
		}
		if allSteps || i == f.Key {
			parts = append(parts, strings.TrimRight(figure.Text(f, i), "\n"))
		}
	}
	a.show(parts...)
	if !allSteps && len(f.Frames) > 1 {
		a.notef("\nThat is step %d of %d. For the others, add --all or --html FILE.\n", f.Key+1, len(f.Frames))
	}
}
