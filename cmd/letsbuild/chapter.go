package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
)

// A chapterUse says which chapters a command can work with, in that command's words.
type chapterUse struct {
	numbers []int
	lacks   string // what the others lack: "has nothing to time"
	doing   string // "Timing"
	naming  string // how to name one: "Add --chapter"
}

// chooseChapter returns the chapter of that name or, with no name, the latest
// that is finished.
func (a *app) chooseChapter(name string, reference bool, use chapterUse) (*book.Chapter, error) {
	b, err := book.Embedded()
	if err != nil {
		return nil, err
	}
	switch {
	case name == "" && reference:
		return b.Chapter(slices.Max(use.numbers)), nil
	case name == "":
		return a.latestFinished(use)
	}
	c, err := b.FindChapter(name)
	if err != nil {
		return nil, usageErrorf("%w", err)
	}
	if !slices.Contains(use.numbers, c.Number) {
		return nil, usageErrorf("chapter %d %s; these do: %s", c.Number, use.lacks, strings.Trim(fmt.Sprint(use.numbers), "[]"))
	}
	return c, nil
}

func (a *app) latestFinished(use chapterUse) (*book.Chapter, error) {
	view, err := a.openView()
	if err != nil {
		return nil, fmt.Errorf("%w\nOr add --reference, to use the book's solutions", err)
	}
	held := slices.DeleteFunc(slices.Clone(view.Book.Chapters), func(c *book.Chapter) bool {
		return !slices.Contains(use.numbers, c.Number) || checkHeld(view, c) != nil
	})
	if c, err := a.tracker(view).LatestFinished(a.ctx, held); err != nil {
		return nil, err
	} else if c != nil {
		a.notef("%s your chapter %d.\n", use.doing, c.Number)
		return c, nil
	}
	return nil, usageErrorf("no chapter of yours that this can use passes all its tests yet.\n"+
		"%s %d to try what you have, or add --reference to use the book's solutions", use.naming, use.numbers[0])
}
