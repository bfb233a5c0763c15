// Package challenge is chapter 6's challenge: weak references of another design.
package challenge

import "github.com/letsbuild/letsbuild/go-test-harness/heap"

// A Ref is a weak reference in one word, whose meaning is up to the Registry.
// The program may copy it, keep it anywhere and drop it, all without telling
// anyone. The zero Ref refers to nothing.
type Ref uint64

// A Registry makes and reads Refs, for one thread.
type Registry interface {
	// Refer returns a Ref to obj, which is alive and not nil.
	Refer(obj heap.Addr) Ref
	// Get returns ref's object while that lives, and nil for ever after.
	Get(ref Ref) heap.Addr
	// Died is called for every object, referred to or not, just before it is
	// freed. Its address may then be given to a new object.
	Died(obj heap.Addr)
}
