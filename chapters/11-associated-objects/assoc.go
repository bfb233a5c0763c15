package assoc

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import inline "github.com/letsbuild/letsbuild/chapters/09-inline-counts"
// import tagged "github.com/letsbuild/letsbuild/chapters/10-tagged-pointers"

// Acquire returns an association that holds value in the way that policy asks.
// Whatever the caller owned before, it still owns.
//
// Here and below, a value may be a reference of any kind.
func (tb *Table) Acquire(t *thread.Thread, value heap.Addr, policy Policy) Association {
	// Exercise 11.1: replace the next line with your code.
	panic(exercise.NotWritten("11.1"))
}

// Relinquish undoes Acquire: afterwards a owns nothing. The zero Association
// never did.
func (tb *Table) Relinquish(t *thread.Thread, a Association) {
	// Exercise 11.1: replace the next line with your code.
	panic(exercise.NotWritten("11.1"))
}

// Set makes value the one association of obj under key, held as policy asks. A
// nil value leaves none, and counts as no association ever made. Whatever was
// there is given up exactly once, however many threads set at once, and may be
// value itself.
//
// obj is a real object or a tagged pointer. The invariants in the comment on
// [Table] hold throughout.
func (tb *Table) Set(t *thread.Thread, obj, key, value heap.Addr, policy Policy) {
	// Exercise 11.2: replace the next line with your code.
	panic(exercise.NotWritten("11.2"))
}

// Get returns the value associated with obj under key, or nil. obj is a real
// object or a tagged pointer. The caller does not own the result.
//
// Under an atomic policy, the result lives until the caller's pool is popped,
// whatever other threads set meanwhile. Under any other, no count changes.
func (tb *Table) Get(t *thread.Thread, obj, key heap.Addr) heap.Addr {
	// Exercise 11.3: replace the next line with your code.
	panic(exercise.NotWritten("11.3"))
}

// RemoveAll ends all the associations that obj has at one instant, and gives
// each up exactly once, in any order. obj is a real object or a tagged pointer.
// Whatever is associated with obj after that instant stays, even if one of these
// deaths put it there.
func (tb *Table) RemoveAll(t *thread.Thread, obj heap.Addr) {
	// Exercise 11.4: replace the next line with your code.
	panic(exercise.NotWritten("11.4"))
}

// Dispose finishes the death of an object whose Dealloc method has run. Its
// fields go before its associations, and all the code that those two set off
// finds it still dying. Afterwards its memory has gone to the Free hook, and no
// table holds its address, even if Destruct gave it its first association. (As
// in objc4, what a dying value attaches to it during RemoveAll may stay.)
//
// An object that can prove it never had an association dies without touching
// this table or its lock.
func (tb *Table) Dispose(t *thread.Thread, obj heap.Addr) {
	// Exercise 11.5: replace the next line with your code.
	panic(exercise.NotWritten("11.5"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
