package mutate

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/godecl"
)

// A mutant is a chapter's solution with one change.
type mutant struct {
	// name has no line number, so that a stated reason outlives edits elsewhere.
	name      string // "Tally.Add | if n > Limit { | > becomes >="
	at        string // file:line in the solution
	exercise  *book.Exercise
	files     edition.Files
	dropsLock bool
}

// mutantsOf mutates the functions of c's exercises, and the helpers that only
// they use. Solved is the chapter's folder with every exercise written.
func mutantsOf(b *book.Book, c *book.Chapter, solved edition.Files) ([]*mutant, error) {
	s, err := edition.ParseSolution(b, c)
	if err != nil {
		return nil, err
	}
	var mutants []*mutant
	done := map[*godecl.Decl]bool{}
	names := map[string]int{}
	for _, e := range c.Exercises {
		for _, d := range append(s.Functions(e), s.Helpers(e)...) {
			if done[d] {
				continue
			}
			done[d] = true
			changes, err := changesTo(d.Code())
			if err != nil {
				return nil, err
			}
			original, err := b.ReadText(d.File.Path)
			if err != nil {
				return nil, err
			}
			file := c.Dir() + "/" + path.Base(d.File.Path)
			above, _, _ := strings.Cut(original, "\n"+d.Code())
			for _, change := range changes {
				line := strings.Count(d.Code()[:change.offset], "\n")
				text, _, _ := strings.Cut(strings.Split(d.Code(), "\n")[line], " //")
				name := squeeze(d.Names[0] + " | " + text + " | " + change.what)
				if names[name]++; names[name] > 1 {
					name += fmt.Sprintf(" (%d)", names[name])
				}
				mutants = append(mutants, &mutant{
					name: name, exercise: e, dropsLock: change.dropsLock,
					at:    fmt.Sprintf("%s:%d", d.File.Path, strings.Count(above, "\n")+2+line),
					files: edition.Files{file: []byte(strings.Replace(string(solved[file]), "\n"+d.Code(), "\n"+change.code, 1))},
				})
			}
		}
	}
	return mutants, nil
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

// An excuse says that no test could tell a mutant from the solution.
type excuse struct {
	name, at string
}

func excusesFile(c *book.Chapter) string { return c.SolutionDir() + "/testdata/equivalent.txt" }

// readExcuses reads groups of mutants' names, each followed by an indented reason.
func readExcuses(b *book.Book, c *book.Chapter) ([]excuse, error) {
	text, err := b.ReadText(excusesFile(c))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var excuses []excuse
	reasoned := 0 // how many of them have had their reason
	for i, line := range strings.Split(text+"\n", "\n") {
		at := fmt.Sprintf("%s:%d", excusesFile(c), i+1)
		switch {
		case squeeze(line) == "" && reasoned < len(excuses):
			return nil, fmt.Errorf("%s: an indented line below must say why no test could catch this mutant", excuses[reasoned].at)
		case squeeze(line) == "" || line[0] == '#':
		case line[0] == ' ' || line[0] == '\t':
			reasoned = len(excuses)
		default:
			excuses = append(excuses, excuse{squeeze(line), at})
		}
	}
	return excuses, nil
}
