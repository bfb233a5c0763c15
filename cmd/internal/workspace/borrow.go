package workspace

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

const borrowedDir = StateDir + "/borrowed"

// SetAsideDir returns where Borrow keeps the learner's files for c.
func SetAsideDir(c *book.Chapter) string { return borrowedDir + "/" + c.Folder }

// Borrow puts the reference in each chapter's place, and sets aside the learner's
// code and any tests of their own, which may use helpers that the reference lacks.
func (w *Workspace) Borrow(b *book.Book, chapters ...*book.Chapter) (Result, error) {
	return w.change("borrow "+Numbers(chapters), func(p *plan) error {
		for _, c := range chapters {
			if err := p.borrow(b, c); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *plan) borrow(b *book.Book, c *book.Chapter) error {
	if err := p.w.checkAssigned(b, c); err != nil || p.w.Borrowed(c) {
		return err
	}
	if err := p.w.CheckUngraded(c); err != nil && !slices.Contains(p.w.manifest.Earlier, c.Number) {
		return err
	}
	reference, err := edition.Borrowed(b, c)
	if err != nil {
		return err
	}
	stale, err := p.w.allGoFiles(SetAsideDir(c))
	if err != nil {
		return err
	}
	for _, name := range stale {
		p.remove(name)
	}
	own, err := p.w.goFiles(c.Dir())
	if err != nil {
		return err
	}
	for _, name := range own {
		if reference[name] == nil && path.Base(name) != edition.GateFile {
			if err := p.moveTo(SetAsideDir(c), name); err != nil {
				return err
			}
		}
	}
	for name, text := range reference {
		if !edition.IsCode(name, c) {
			continue
		}
		if present := p.w.spelling(name); p.w.exists(present) && (present == name || !slices.Contains(own, present)) {
			if _, err := p.copyTo(SetAsideDir(c), present); err != nil {
				return err
			}
		}
		p.put(name, text)
	}
	for _, name := range stale {
		p.noteLoss(name, "was left by an earlier borrow")
	}
	return nil
}

// Returnable reports whether c is borrowed, or has files set aside even so, as
// when git or an editor has taken the mark away.
func (w *Workspace) Returnable(c *book.Chapter) bool {
	own, _ := w.allGoFiles(SetAsideDir(c))
	return len(own) > 0 || w.Borrowed(c)
}

// Return ends a Borrow, for those of chapters that are Returnable.
func (w *Workspace) Return(b *book.Book, chapters ...*book.Chapter) (Result, error) {
	return w.change("borrow --return "+Numbers(chapters), func(p *plan) error {
		for _, c := range chapters {
			if err := p.giveBack(b, c); err != nil {
				return err
			}
		}
		switch {
		case slices.ContainsFunc(chapters, w.Returnable):
			return nil
		case len(chapters) == 1:
			return fmt.Errorf("chapter %d is not borrowed", chapters[0].Number)
		}
		return fmt.Errorf("none of chapters %s is borrowed", Numbers(chapters))
	})
}

func (p *plan) giveBack(b *book.Book, c *book.Chapter) error {
	if err := p.w.checkAssigned(b, c); err != nil || !p.w.Returnable(c) {
		return err
	}
	reference, err := edition.Borrowed(b, c)
	if err != nil {
		return err
	}
	for _, name := range p.w.marked(c) {
		p.remove(name)
	}
	if err := p.fillGaps(b, c); err != nil {
		return err
	}
	own, err := p.w.allGoFiles(SetAsideDir(c))
	if err != nil {
		return err
	}
	for _, name := range own {
		if err := p.moveTo(c.Dir(), name); err != nil {
			return err
		}
	}
	present, err := p.w.allGoFiles(c.Dir())
	for _, name := range present {
		if now, _ := p.w.readFile(name); edition.Normalize(now) != string(reference[name]) {
			p.noteLoss(name, "had changed since you borrowed the chapter")
		}
	}
	return err
}

// fillGaps plans the starter for any code that c's set-aside files lack.
func (p *plan) fillGaps(b *book.Book, c *book.Chapter) error {
	fresh, err := edition.Chapter(b, c, edition.None)
	if err != nil {
		return err
	}
	homes := p.w.homes(SetAsideDir(c), "")
	for _, name := range fresh.Paths() {
		if !edition.IsCode(name, c) {
			continue
		}
		p.remove(name)
		if p.w.exists(p.w.spelling(SetAsideDir(c) + "/" + path.Base(name))) {
			continue
		}
		rest, _, err := withoutMoved(name, fresh[name], homes)
		if err != nil {
			return err
		} else if rest == nil {
			continue
		}
		p.put(name, rest)
		if slices.Contains(c.ExerciseFiles(), path.Base(name)) {
			p.notef("%s had no copy of %s, so you have the starter", SetAsideDir(c), path.Base(name))
		}
	}
	return nil
}

// Numbers spells chapters as the borrow command takes them.
func Numbers(chapters []*book.Chapter) string {
	var numbers []string
	for _, c := range chapters {
		numbers = append(numbers, fmt.Sprint(c.Number))
	}
	return strings.Join(numbers, " ")
}
