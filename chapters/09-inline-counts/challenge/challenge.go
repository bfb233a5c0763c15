package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// RaceTheSpill is a test of c, which the explorer runs in every order of its
// threads. dog starts with one owner, and need not be freed. The test must pass
// in every order if c is sound, and fail in some order if c's spill is flawed.
//
// t.Parallel starts threads, and exercise.Equal or exercise.Failf fails a test.
func RaceTheSpill(t *thread.Thread, c Counts, dog heap.Addr) {
	// Challenge 9.A: replace the next line with your code.
	panic(exercise.NotWritten("9.A"))
}

// RaceTheBorrow is the same for a flawed borrow.
func RaceTheBorrow(t *thread.Thread, c Counts, dog heap.Addr) {
	// Challenge 9.B: replace the next line with your code.
	panic(exercise.NotWritten("9.B"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
