package blocks

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// AddOwner reports whether the caller has become an owner of the thing whose
// flags word is at that address. Nothing comes back from dying, and a stuck
// count is stuck for good. However many threads use the word at once, no owner
// is lost or counted twice.
func (rt *Runtime) AddOwner(t *thread.Thread, at heap.Addr) bool {
	// Exercise 16.1: replace the next line with your code.
	panic(exercise.NotWritten("16.1"))
}

// DropOwner gives up an owner, and reports whether the caller must now destroy
// the thing. That is true of one call at most, and of none once the count has
// stuck. A word with no owners is left as it is, and no thread ever sees the
// count reach 0 without seeing Dying too.
func (rt *Runtime) DropOwner(t *thread.Thread, at heap.Addr) (last bool) {
	// Exercise 16.1: replace the next line with your code.
	panic(exercise.NotWritten("16.1"))
}

// CopyBlock returns a block that does what block does, and that lasts until the
// caller releases it. It allocates only if block itself could not last so long,
// and then leaves the original as it was. Nil gives nil.
//
// Other threads may be copying and releasing the same heap block.
func (rt *Runtime) CopyBlock(t *thread.Thread, block heap.Addr) heap.Addr {
	// Exercise 16.2: replace the next line with your code.
	panic(exercise.NotWritten("16.2"))
}

// ReleaseBlock undoes one CopyBlock, of any kind of block or of nil. However many
// threads release at once, a heap block ends exactly once, after the last, and
// gives up all that it captured. It is an object: weak variables may point at it,
// and it may have associations.
func (rt *Runtime) ReleaseBlock(t *thread.Thread, block heap.Addr) {
	// Exercise 16.3: replace the next line with your code.
	panic(exercise.NotWritten("16.3"))
}

// KeepCapture is what a copy helper does with one capture, of any kind but Weak.
// It returns the word for the heap block to hold, which must stay good after the
// frame that value came from has ended. A Variable is rt.ShareRecord's business.
func (rt *Runtime) KeepCapture(t *thread.Thread, kind Kind, value heap.Addr) heap.Addr {
	// Exercise 16.4: replace the next line with your code.
	panic(exercise.NotWritten("16.4"))
}

// DropCapture undoes the KeepCapture that returned value. A Variable is
// rt.ReleaseRecord's business.
func (rt *Runtime) DropCapture(t *thread.Thread, kind Kind, value heap.Addr) {
	// Exercise 16.4: replace the next line with your code.
	panic(exercise.NotWritten("16.4"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
