package edition

import (
	"bytes"
	"fmt"

	"github.com/letsbuild/letsbuild/site/book"
)

const borrowedMark = "//letsbuild:borrowed"

// Borrowed returns the reference for c, with a mark in each exercise file. The
// mark is in the code so that it travels with any copy that is handed in.
func Borrowed(b *book.Book, c *book.Chapter) (Files, error) {
	files, err := Chapter(b, c, All)
	if err != nil {
		return nil, err
	}
	for _, name := range c.ExerciseFiles() {
		file := c.Dir() + "/" + name
		files[file] = fmt.Appendf(nil, "// This is the book's solution, and earns no credit. For your own files, run\n"+
			"// letsbuild borrow --return %d\n//\n%s\n\n%s", c.Number, borrowedMark, files[file])
	}
	return files, nil
}

// IsBorrowed reports whether a Go file carries the mark of a borrowed chapter.
func IsBorrowed(source []byte) bool { return bytes.Contains(source, []byte(borrowedMark)) }
