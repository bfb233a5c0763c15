package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import "github.com/letsbuild/letsbuild/go-test-harness/heap"

// Provoke is a program that calls b's functions, on a thread of its own. It obeys
// the rules of ownership, with ARC or by hand, so on a correct build it neither
// misuses nor leaks an object. On a build in which any of the four has been
// translated wrongly, it runs into a fault of the heap.
func Provoke(t *thread.Thread, b *Build) {
	// Challenge 14.A: replace the next line with your code.
	panic(exercise.NotWritten("14.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
