// Package challenge is chapter 5's challenge: many deaths, none inside another.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	sidetable "github.com/letsbuild/letsbuild/solutions/05-side-tables"
)

// Destroy ends the life of obj, after its last release. No lock is held. Each of
// obj's fields is nil or owns an object, and its class does not release them.
//
// When it returns, obj is freed, and so is all that only obj kept alive. Each
// class's Finalize has run exactly once, with the object's fields still there,
// whatever it retained and released. An object that another thread makes at one
// of those addresses inherits nothing.
//
// However long a chain of fields is, its last death needs no more of Go's stack
// than its first.
//
//letsbuild:exercise side-destroy
func Destroy(t *thread.Thread, h *heap.Heap, tables *sidetable.StripedMap[sidetable.SideTable], obj heap.Addr) {
	// An object can wait here safely: its word already says that it is dying.
	waiting := []heap.Addr{obj}
	later := func(_ *thread.Thread, dying heap.Addr) { waiting = append(waiting, dying) }
	for len(waiting) > 0 {
		obj, waiting = waiting[0], waiting[1:]
		class := h.ClassOf(t, obj)
		class.Finalize(t, obj)
		for i := range class.Fields {
			if owned := h.LoadRef(t, heap.Field(obj, i)); owned != heap.Nil {
				tables.For(owned).Release(t, owned, later)
			}
		}
		// The entry goes while the address is still ours.
		table := tables.For(obj)
		table.Lock(t)
		table.Counts(t).Erase(obj)
		table.Unlock(t)
		h.Free(t, obj)
	}
}
