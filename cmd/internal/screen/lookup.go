package screen

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/site"
	"github.com/letsbuild/letsbuild/site/book"
)

// NotInBook is the error for a name that is of nothing that can be read.
type NotInBook struct{ error }

// LookUp returns what words name: a page, a chapter, an exercise or a term.
func (s Style) LookUp(b *book.Book, words []string, folded string) (string, error) {
	name := strings.ToLower(words[0])
	switch {
	case name == "glossary":
		return s.definitions(b, words[1:])
	case len(words) > 1:
		return s.definitions(b, words)
	case name == "manual":
		var commands []string
		for _, name := range slices.Sorted(maps.Keys(Pages(b))) {
			if strings.HasPrefix(name, ManualPrefix) {
				commands = append(commands, s.Command("read "+name))
			}
		}
		return strings.Join(commands, "\n"), nil
	}
	file, isPage := Pages(b)[name]
	if !isPage {
		target, err := b.Find(words[0])
		if err != nil {
			if text, notATerm := s.definitions(b, words); notATerm == nil {
				return text, nil
			}
			return "", NotInBook{err}
		}
		if target.Exercise != nil {
			return s.Reading(b, target.Exercise, folded)
		}
		file = target.Chapter.Dir() + "/README.md"
	}
	prose, err := OpenProse(site.Whole(b), file)
	return s.Prose(prose, folded), err
}

// definitions returns the glossary's entry for a phrase, or for none, every entry.
func (s Style) definitions(b *book.Book, words []string) (string, error) {
	terms, err := b.Glossary()
	if err != nil || len(words) == 0 {
		return s.Terms(terms...), err
	}
	phrase := strings.Join(words, " ")
	term := book.FindTerm(terms, phrase)
	if term == nil {
		return "", NotInBook{fmt.Errorf("the glossary has no term %q; to see them all, run: %s", phrase, s.Command("read glossary"))}
	}
	return s.Terms(term), nil
}

// Pages returns the files of the prose that is in no chapter, by name.
func Pages(b *book.Book) map[string]string {
	files, _ := fs.Glob(b.FS, "chapters/*.md")
	byName := map[string]string{}
	for _, file := range files {
		name := strings.TrimSuffix(path.Base(file), ".md")
		if name == "README" {
			name = "introduction"
		}
		byName[name] = file
	}
	files, _ = fs.Glob(site.Whole(b).FS, "site/docs/*.md")
	for _, file := range files {
		byName[ManualPrefix+strings.TrimSuffix(path.Base(file), ".md")] = file
	}
	return byName
}

// Page shows text through the reader's pager, and reports whether there is one.
func Page(text string, stdout, stderr io.Writer) bool {
	words := strings.Fields(cmp.Or(os.Getenv("PAGER"), "less"))
	if len(words) == 0 {
		return false
	}
	// Not tied to a context: Ctrl-C means something else to a pager, and
	// killing one leaves the terminal raw.
	pager := exec.Command(words[0], words[1:]...)
	pager.Stdin, pager.Stdout, pager.Stderr = strings.NewReader(text+"\n"), stdout, stderr
	pager.Env = append(os.Environ(), "LESS=-FRX "+os.Getenv("LESS"))
	if pager.Start() != nil {
		return false
	}
	_ = pager.Wait()
	return true
}
