package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import blocks "github.com/letsbuild/letsbuild/chapters/16-blocks"
// import "github.com/letsbuild/letsbuild/go-test-harness/heap"

// BreakCopy is a test of s.CopyBlock, which the explorer runs in every order. On
// a sound runtime no schedule may fail, or leave any memory in use. Some schedule
// must fail if a copy:
//
//   - only retains a block that it captures,
//   - gives each heap block a __block variable of its own,
//   - moves a __block variable, and does not tell the frame,
//   - copies a weak capture's bits, and no more, or
//   - adds a heap block's owner with a load and then a store.
//
// A schedule fails by a misuse of memory, or your call of exercise.Failf.
func BreakCopy(t *thread.Thread, s Subject) {
	// Challenge 16.A: replace the next line with your code.
	panic(exercise.NotWritten("16.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
