// Package challenge is chapter 11's challenge: a test of the order of destruction.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	assoc "github.com/letsbuild/letsbuild/solutions/11-associated-objects"
)

// WatchADeath is a test of rt, whose objects live in h. It must pass if rt has
// your Dispose, and fail if rt has one that skips a step, takes the steps in
// another order, or decides too early that one is not needed. Define whatever
// classes you need. One thread is enough.
//
// exercise.Equal and exercise.Failf fail a test, and so does any panic, such as
// the heap's at a use after free.
//
//letsbuild:exercise watch-a-death
func WatchADeath(t *thread.Thread, h *heap.Heap, rt *assoc.Runtime) {
	const key heap.Addr = 0x10
	for _, raw := range []bool{false, true} {
		dog, watched := heap.Nil, false
		watcher := rt.New(t, h.Define(heap.Class{Name: "Watcher", Dealloc: func(t *thread.Thread, _ heap.Addr) {
			// A raw isa's mark of dying is in the stripe, and must outlast everybody's code.
			exercise.Equal(rt.StoreWeakOrNil(t, h.Alloc(t, heap.WordSize), dog), heap.Nil, "a weak store of the dying dog")
			watched = true
		}}))
		// Destruct is the last moment at which an association is sure to be removed.
		dog = rt.New(t, h.Define(heap.Class{Name: "Dog", RawIsa: raw, Destruct: func(t *thread.Thread, dog heap.Addr) {
			rt.Associations.Set(t, dog, key, watcher, assoc.RetainNonatomic)
			rt.Release(t, watcher)
		}}))
		friend := h.Alloc(t, heap.WordSize)
		rt.InitWeak(t, friend, dog)
		rt.Release(t, dog)
		exercise.Equal(watched, true, "whether the watcher died with the dog")
		exercise.Equal(h.LoadRef(t, friend), heap.Nil, "the word in a weak variable")
	}
}
