package screen

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestMarkdownIsLaidOutToTheWidth(t *testing.T) {
	for name, c := range map[string]struct{ markdown, want string }{
		"paragraph": {"one two\nthree four five six seven", "one two three four five\nsix seven"},
		"long path": {"see chapters/03-refcount-table/table.go:41 now", "see\nchapters/03-refcount-table/table.go:41\nnow"},
		"list":      {"1. one two three four five six\n2. *seven* &amp; `<b>`", "1. one two three four\n   five six\n2. seven & `<b>`"},
		"box":       {"> **Exercise 1.1.** Write the code.", "│ Exercise 1.1. Write\n│ the code."},
		"code":      {"```text\nif x {\n\ty\n```", "    if x {\n        y"},
		"links":     {"[here](../README.md) [Go](https://go.dev)", "here Go <https://go.dev>"},
		"table":     {"| A | B |\n|---|---|\n| x | one two three four five six |", "A  B\n─  ─────────────────────\nx  one two three four\n   five six"},
	} {
		if got := (Style{Width: 24}).Markdown(c.markdown); got != c.want {
			t.Errorf("%s:\n%s\nwant:\n%s", name, got, c.want)
		}
	}
}

func TestColourChangesNoWords(t *testing.T) {
	const markdown = "# Title\n\nSome **bold words that wrap** here.\n\n```go\n// why\nreturn \"x\"\n```"
	plain, coloured := Style{Width: 24}.Markdown(markdown), Style{Width: 24, Colour: true}.Markdown(markdown)
	if strings.Contains(plain, "\x1b") || coloured == plain || ansi.Strip(coloured) != plain {
		t.Errorf("plain: %q\ncoloured: %q", plain, coloured)
	}
}

func TestAFigureWithNoTitleHasNoHeading(t *testing.T) {
	const file = "chapters/01-tally/README.md"
	prose, err := OpenProse(booktest.Load(t, booktest.Edit{File: file, New: "# A tally\n\n```text map\n```\n"}), file)
	booktest.Must(t, err)
	booktest.Contains(t, Style{Width: 80}.Prose(prose, ""), "═\n\nThe finished runtime.")
}

func TestAScenarioIsFollowedByItsFigure(t *testing.T) {
	const file = "chapters/01-tally/README.md"
	b := booktest.Load(t, booktest.Edit{File: file, New: "# A tally\n\n```scenario figure=\"Two owners\" key=2\nnew dog\nretain dog\nrelease dog\n```\n"})
	prose, err := OpenProse(b, file)
	booktest.Must(t, err)
	booktest.Contains(t, Style{Width: 80}.Prose(prose, ""), "    release dog\n\nFigure: Two owners\n", "count 2", "That is step 3 of 5.")
}
