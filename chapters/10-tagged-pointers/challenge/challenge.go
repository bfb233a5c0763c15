package challenge

import (
	tagged "github.com/letsbuild/letsbuild/chapters/10-tagged-pointers"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// Uncomment when you need it:
// import "github.com/letsbuild/letsbuild/go-test-harness/thread"

// NewStrings gives rt, whose objects live in h, a class called "String". Every
// string is of that class, and leaves nothing in h once it has been released. It
// panics if another class has StringTag.
//
// Any text of up to 7 bytes is a tagged pointer, and so is any of up to 12
// letters from a to z. Such a pointer has StringTag, and holds all of its text:
// another runtime with the same secret can read it.
func NewStrings(h *heap.Heap, rt *tagged.Runtime) Strings {
	// Challenge 10.A: replace the next line with your code.
	panic(exercise.NotWritten("10.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
