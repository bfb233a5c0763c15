package workspace

import (
	"fmt"
	"os"
	"path"
	"slices"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

const borrowedDir = StateDir + "/borrowed"

// SetAsideDir returns where Borrow keeps the learner's files for c.
func SetAsideDir(c *book.Chapter) string { return borrowedDir + "/" + c.Folder }

// Borrow puts the reference in c's place, and sets aside the learner's code and
// any tests of their own, which may use helpers that the reference lacks.
func (w *Workspace) Borrow(b *book.Book, c *book.Chapter) (Result, error) {
	return w.change(fmt.Sprint("borrow ", c.Number), func(p *plan) error {
		if err := w.checkAssigned(b, c); err != nil || w.Borrowed(c) {
			return err
		}
		reference, err := edition.Borrowed(b, c)
		if err != nil {
			return err
		}
		stale, err := w.goFiles(SetAsideDir(c))
		if err != nil {
			return err
		}
		for _, name := range stale {
			p.remove(name)
		}
		own, err := w.goFiles(c.Dir())
		if err != nil {
			return err
		}
		for _, name := range own {
			if edition.IsTest(name) && (reference[name] != nil || path.Base(name) == edition.GateFile) {
				continue
			}
			if err := p.move(name, SetAsideDir(c)); err != nil {
				return err
			}
		}
		for name, text := range reference {
			if edition.IsCode(name, c) {
				p.put(name, text)
			}
		}
		return nil
	})
}

// Return ends a Borrow.
func (w *Workspace) Return(b *book.Book, c *book.Chapter) (Result, error) {
	return w.change(fmt.Sprint("borrow --return ", c.Number), func(p *plan) error {
		if err := w.checkAssigned(b, c); err != nil {
			return err
		}
		own, err := w.goFiles(SetAsideDir(c))
		if err != nil {
			return err
		}
		if len(own) == 0 && !w.Borrowed(c) {
			return fmt.Errorf("chapter %d is not borrowed", c.Number)
		}
		fresh, err := edition.Chapter(b, c, edition.None)
		if err != nil {
			return err
		}
		for _, name := range c.ExerciseFiles() {
			if !slices.Contains(own, SetAsideDir(c)+"/"+name) {
				p.put(c.Dir()+"/"+name, fresh[c.Dir()+"/"+name])
				p.notef("%s had no copy of %s, so you have the starter", SetAsideDir(c), name)
			}
		}
		for _, name := range own {
			if err := p.move(name, c.Dir()); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *plan) move(name, dir string) error {
	data, err := os.ReadFile(p.w.Path(name))
	p.remove(name)
	p.putExactly(dir+"/"+path.Base(name), data)
	return err
}
