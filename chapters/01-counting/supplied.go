// Package counting is chapter 1: every object carries its own reference count.
package counting

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Runtime makes, counts and destroys objects. It is for one thread at a time.
//
// An object is a run of words: its isa, which holds its class's address; its
// count, which is the number of its owners; and then its fields, each of which
// is nil or owns the object that it holds.
type Runtime struct {
	heap *heap.Heap
}

// NewRuntime returns a runtime whose objects live in h.
func NewRuntime(h *heap.Heap) *Runtime {
	nameWordsForTrace(h)
	return &Runtime{heap: h}
}

// SizeOf returns the number of bytes in an object of class.
func SizeOf(class *heap.Class) int { return (2 + class.Fields) * heap.WordSize }

// CountWord returns the address of the word that holds obj's count.
func CountWord(obj heap.Addr) heap.Addr { return obj + heap.WordSize }

// Field returns the address of obj's field number i, counting from 0.
func Field(obj heap.Addr, i int) heap.Addr { return obj + heap.Addr(2+i)*heap.WordSize }

// Count returns how many owners obj has.
func (rt *Runtime) Count(t *thread.Thread, obj heap.Addr) int {
	return int(rt.heap.Load(t, CountWord(obj)))
}

// destroy ends the life of an object that has no owners.
func (rt *Runtime) destroy(t *thread.Thread, obj heap.Addr) {
	class := rt.heap.ClassOf(t, obj)
	class.Finalize(t, obj)
	if class.Fields > 0 {
		rt.ReleaseFields(t, obj)
	}
	rt.heap.Free(t, obj)
}
