package blocks

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Forward returns the record that holds the variable's real value, given either
// the record on the stack or the one on the heap.
func (rt *Runtime) Forward(t *thread.Thread, record heap.Addr) heap.Addr {
	// Exercise 16.5: replace the next line with your code.
	panic(exercise.NotWritten("16.5"))
}

// ShareRecord returns the variable's record on the heap, with one more owner.
//
// The first call makes that record: it is OnHeap, and has been through the Keep
// of rt.DescribeRecord. From then on both records forward to it. The variable's
// frame is an owner too, and will call ReleaseRecord when it ends. That first
// call races with nothing, but later ones may.
func (rt *Runtime) ShareRecord(t *thread.Thread, record heap.Addr) heap.Addr {
	// Exercise 16.5: replace the next line with your code.
	panic(exercise.NotWritten("16.5"))
}

// ReleaseRecord takes an owner from the variable's record on the heap, given
// either record. After the last, the descriptor's Dispose has run and the memory
// is free: a record is not an object. If the variable never moved, nothing happens.
func (rt *Runtime) ReleaseRecord(t *thread.Thread, record heap.Addr) {
	// Exercise 16.5: replace the next line with your code.
	panic(exercise.NotWritten("16.5"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
