package screen

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
	"github.com/letsbuild/letsbuild/site/figure"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// printable is for text that a learner's program or files supplied.
func printable(text string) string { return verdict.Printable(text, 1<<20) }

// Listing shows every step of a run.
func (d View) Listing(run *runtrace.Trace) string {
	return Paragraphs(d.Wrap(d.Bold(printable(run.Heading()))), run.Opening(), printable(run.Listing()), d.Outcome(run))
}

// Outcome says how a run ended.
func (d View) Outcome(run *runtrace.Trace) string { return d.Wrap(d.Paths(printable(run.Outcome()))) }

// Frame shows one frame of a figure, under the lines of source that it is at.
func (s Style) Frame(f picture.Figure, index int) string {
	frame := f.Frames[index]
	code := frame.Code
	if code == nil && frame.Line > 0 {
		code = &picture.Code{First: 1, Current: frame.Line, Lines: f.Source}
	}
	return Paragraphs(s.excerpt(code), s.quote("Printed:", printable(strings.Join(frame.Output, "\n"))),
		strings.TrimRight(figure.Text(f, index), "\n"))
}

func (s Style) excerpt(code *picture.Code) string {
	const reach = 2
	if code == nil {
		return ""
	}
	var lines []string
	if code.File != "" {
		lines = append(lines, s.Faint(printable(fmt.Sprint(code.File, ":", code.Current))))
	}
	// Always as many lines, so that what is below them keeps still.
	for n := code.Current - reach; n <= code.Current+reach; n++ {
		line := ""
		if i := n - code.First; i >= 0 && i < len(code.Lines) {
			line = ansi.Truncate(fmt.Sprintf("%4d  %s", n, printable(strings.ReplaceAll(code.Lines[i], "\t", "  "))), s.Width, "…")
		}
		if n == code.Current {
			lines = append(lines, s.paint(warn, ">"+line))
		} else {
			lines = append(lines, s.Faint(strings.TrimRight(" "+line, " ")))
		}
	}
	return strings.Join(lines, "\n")
}
