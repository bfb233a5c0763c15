package assoc

import (
	"maps"
	"slices"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	inline "github.com/letsbuild/letsbuild/solutions/09-inline-counts"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
)

// Acquire returns an association that holds value in the way that policy asks.
// Whatever the caller owned before, it still owns.
//
// Here and below, a value may be a reference of any kind.
//
//letsbuild:exercise policies
func (tb *Table) Acquire(t *thread.Thread, value heap.Addr, policy Policy) Association {
	switch policy & SetterMask {
	case SetterRetains:
		tb.objects.Retain(t, value)
	case SetterCopies:
		value = tb.copyOf(t, value)
	}
	return Association{value, policy}
}

// Relinquish undoes Acquire: afterwards a owns nothing. The zero Association
// never did.
//
//letsbuild:exercise policies
func (tb *Table) Relinquish(t *thread.Thread, a Association) {
	if a.Policy&SetterMask != 0 {
		tb.objects.Release(t, a.Value)
	}
}

// Set makes value the one association of obj under key, held as policy asks. A
// nil value leaves none, and counts as no association ever made. Whatever was
// there is given up exactly once, however many threads set at once, and may be
// value itself.
//
// obj is a real object or a tagged pointer. The invariants in the comment on
// [Table] hold throughout.
//
//letsbuild:exercise set-association
func (tb *Table) Set(t *thread.Thread, obj, key, value heap.Addr, policy Policy) {
	next := tb.Acquire(t, value, policy)
	if value != heap.Nil && tagged.IsObject(obj) {
		tb.counts.SetFlag(t, obj, inline.HasAssoc)
	}
	tb.lock.Lock(t)
	old := exchange(tb.byObject(t), obj, key, next)
	tb.lock.Unlock(t)
	tb.Relinquish(t, old)
}

func exchange(byObject map[heap.Addr]byKey, obj, key heap.Addr, next Association) Association {
	keys := byObject[obj]
	old := keys[key]
	switch {
	case next.Value == heap.Nil:
		if delete(keys, key); len(keys) == 0 {
			delete(byObject, obj)
		}
	case keys == nil:
		byObject[obj] = byKey{key: next}
	default:
		keys[key] = next
	}
	return old
}

// Get returns the value associated with obj under key, or nil. obj is a real
// object or a tagged pointer. The caller does not own the result.
//
// Under an atomic policy, the result lives until the caller's pool is popped,
// whatever other threads set meanwhile. Under any other, no count changes.
//
//letsbuild:exercise get-association
func (tb *Table) Get(t *thread.Thread, obj, key heap.Addr) heap.Addr {
	tb.lock.Lock(t)
	a := tb.byObject(t)[obj][key]
	atomic := a.Policy&GetterRetains != 0
	if atomic {
		tb.objects.Retain(t, a.Value) // once the lock is free, a Set could release it
	}
	tb.lock.Unlock(t)
	if atomic {
		tb.objects.Autorelease(t, a.Value)
	}
	return a.Value
}

// RemoveAll ends all the associations that obj has at one instant, and gives
// each up exactly once, in any order. obj is a real object or a tagged pointer.
// Whatever is associated with obj after that instant stays, even if one of these
// deaths put it there.
//
//letsbuild:exercise remove-all
func (tb *Table) RemoveAll(t *thread.Thread, obj heap.Addr) {
	tb.lock.Lock(t)
	keys := tb.byObject(t)[obj]
	delete(tb.byObject(t), obj)
	tb.lock.Unlock(t)
	// Any order would be right, but a fixed one makes a run repeatable.
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		tb.Relinquish(t, keys[key])
	}
}

// Dispose finishes the death of an object whose Dealloc method has run. Its
// fields go before its associations, and all the code that those two set off
// finds it still dying. Afterwards its memory has gone to the Free hook, and no
// table holds its address, even if Destruct gave it its first association. (As
// in objc4, what a dying value attaches to it during RemoveAll may stay.)
//
// An object that can prove it never had an association dies without touching
// this table or its lock.
//
//letsbuild:exercise dispose
func (tb *Table) Dispose(t *thread.Thread, obj heap.Addr) {
	tb.counts.Destruct(t, obj)
	if isa := tb.counts.Isa(t, obj); isa.IsRaw() || isa&inline.HasAssoc != 0 {
		tb.RemoveAll(t, obj)
	}
	tb.counts.ClearDeallocating(t, obj)
	tb.counts.Free(t, obj)
}
