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

// ShareRecord returns the variable's record on the heap, with the caller as one
// more owner, given either record. Afterwards the chapter's three rules of records
// hold. The call that moves the variable races with nothing, but later ones may.
func (rt *Runtime) ShareRecord(t *thread.Thread, record heap.Addr) heap.Addr {
	// Exercise 16.5: replace the next line with your code.
	panic(exercise.NotWritten("16.5"))
}

// ReleaseRecord undoes one ShareRecord, or gives up the frame's share, given either
// record. Other threads may be doing the same. With the last owner, the heap's
// record and what it owns are gone. A record is not an object. If the variable
// never moved, nothing happens.
func (rt *Runtime) ReleaseRecord(t *thread.Thread, record heap.Addr) {
	// Exercise 16.5: replace the next line with your code.
	panic(exercise.NotWritten("16.5"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
