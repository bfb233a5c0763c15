// Package reference sets a chapter's solution beside a student's code: to
// stand in for parts of it, and to tell whether it is a copy.
package reference

import (
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// A Chapter is what is needed of one solution. It may be used from several goroutines.
type Chapter struct {
	chapter  *book.Chapter
	standIns string        // a file of the book's functions, with placeholder in each name
	given    edition.Names // what the starter declares
	shapes   map[*book.Exercise][]string
}

// New prepares c's solution.
func New(assembler *edition.Assembler, c *book.Chapter) (*Chapter, error) {
	starter, err := assembler.Starter(c)
	if err != nil {
		return nil, err
	}
	solved, err := assembler.Solution(c)
	if err != nil {
		return nil, err
	}
	starter, _ = starter.In(c.Dir())
	solved, _ = solved.In(c.Dir())
	r := &Chapter{chapter: c, given: edition.Declared(starter)}
	r.shapes = r.shapesOf(solved)
	r.standIns, err = standIns(assembler.Book, c)
	return r, err
}
