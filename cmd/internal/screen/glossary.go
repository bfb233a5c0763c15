package screen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
)

// Terms lays out entries of the glossary in alphabetical order, each with the
// chapter that explains it.
func (s Style) Terms(terms ...*book.Term) string {
	key := func(t *book.Term) string { return strings.ToLower(strings.TrimLeft(t.Name, "`_@.")) }
	var entries []string
	for _, t := range slices.SortedFunc(slices.Values(terms), func(a, b *book.Term) int { return strings.Compare(key(a), key(b)) }) {
		title := "**" + t.Name + "**"
		if len(t.Also) > 0 {
			title += " (also " + strings.Join(t.Also, ", ") + ")"
		}
		source := fmt.Sprintf("From chapter %d: %s", t.Chapter.Number, s.Command(fmt.Sprint("read ", t.Chapter.Number)))
		entries = append(entries, s.Markdown(title)+"\n"+s.Markdown(t.Definition)+"\n"+source)
	}
	return Paragraphs(entries...)
}
