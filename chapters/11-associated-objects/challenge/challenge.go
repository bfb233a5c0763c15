// Package challenge is chapter 11's challenge: a test of the order of destruction.
package challenge

import (
	assoc "github.com/letsbuild/letsbuild/chapters/11-associated-objects"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// WatchADeath is a test of rt, whose objects live in h. It must pass if rt has
// your Dispose, and fail if rt has one that skips a step, takes the steps in
// another order, or decides too early that one is not needed. Define whatever
// classes you need. One thread is enough.
//
// exercise.Equal and exercise.Failf fail a test, and so does any panic, such as
// the heap's at a use after free.
func WatchADeath(t *thread.Thread, h *heap.Heap, rt *assoc.Runtime) {
	// Challenge 11.A: replace the next line with your code.
	panic(exercise.NotWritten("11.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
