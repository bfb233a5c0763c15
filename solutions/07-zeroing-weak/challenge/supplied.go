// Package challenge is chapter 7's challenges: two tests to write, and the end
// of an object's life.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Subject is a runtime under test, sound or flawed. It is new for each
// schedule. The first seven objects all have different stripes, none of them
// nil's, and no freed address is used again.
type Subject interface {
	// New returns an object that the caller owns. Schedules call it by name.
	New(t *thread.Thread, name string) heap.Addr
	// Release gives up an owner of obj, which may be nil.
	Release(t *thread.Thread, obj heap.Addr)

	// NewVariable returns a weak variable that holds nil.
	NewVariable(t *thread.Thread, name string) heap.Addr
	// FreeVariable destroys a weak variable, and frees its word.
	FreeVariable(t *thread.Thread, variable heap.Addr)

	StoreWeakOrNil(t *thread.Thread, variable, obj heap.Addr) heap.Addr
	LoadWeakRetained(t *thread.Thread, variable heap.Addr) heap.Addr
}
