package blocks

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// AddOwner reports whether the caller has become an owner of the thing whose
// flags word is at that address. Nothing comes back from dying, and a stuck
// count is stuck for good. However many threads use the word at once, no owner
// is lost or counted twice.
//
//letsbuild:exercise block-count
func (rt *Runtime) AddOwner(t *thread.Thread, at heap.Addr) bool {
	for {
		flags := rt.Flags(t, at)
		if flags&Dying != 0 {
			return false
		}
		if flags.IsStuck() || rt.swap(t, at, flags, flags+OneOwner) {
			return true
		}
	}
}

// DropOwner gives up an owner, and reports whether the caller must now destroy
// the thing. That is true of one call at most, and of none once the count has
// stuck. A word with no owners is left as it is, and no thread ever sees the
// count reach 0 without seeing Dying too.
//
//letsbuild:exercise block-count
func (rt *Runtime) DropOwner(t *thread.Thread, at heap.Addr) (last bool) {
	for {
		flags := rt.Flags(t, at)
		if flags.IsStuck() || flags.Owners() == 0 {
			return false
		}
		next := flags - OneOwner
		if next.Owners() == 0 {
			next |= Dying // in the same swap, or a weak load could slip in between
		}
		if rt.swap(t, at, flags, next) {
			return next.Owners() == 0
		}
	}
}

// CopyBlock returns a block that does what block does, and that lasts until the
// caller releases it. It allocates only if block itself could not last so long,
// and then leaves the original as it was. Nil gives nil.
//
// Other threads may be copying and releasing the same heap block.
//
//letsbuild:exercise copy-block
func (rt *Runtime) CopyBlock(t *thread.Thread, block heap.Addr) heap.Addr {
	if block == heap.Nil {
		return block
	}
	flags := rt.Flags(t, block+FlagsAt)
	if flags&OnHeap != 0 {
		rt.AddOwner(t, block+FlagsAt)
	}
	if flags&(OnHeap|Global) != 0 {
		return block
	}
	d := rt.Describe(t, block)
	copied := rt.clone(t, block, d)
	rt.heap.Store(t, copied, uint64(rt.HeapBlock.Shape().Addr()))
	rt.heap.Store(t, copied+FlagsAt, uint64(flags|OnHeap|OneOwner))
	d.Keep(t, copied, block)
	return copied
}

// ReleaseBlock undoes one CopyBlock, of any kind of block or of nil. However many
// threads release at once, a heap block ends exactly once, after the last, and
// gives up all that it captured. It is an object: weak variables may point at it,
// and it may have associations.
//
//letsbuild:exercise release-block
func (rt *Runtime) ReleaseBlock(t *thread.Thread, block heap.Addr) {
	// A stack or global block has a count of 0, which DropOwner leaves alone.
	if block != heap.Nil && rt.DropOwner(t, block+FlagsAt) {
		rt.Describe(t, block).Dispose(t, block)
		rt.RootDealloc(t, block)
	}
}

// KeepCapture is what a copy helper does with one capture, of any kind but Weak.
// It returns the word for the heap block to hold, which must stay good after the
// frame that value came from has ended. A Variable is rt.ShareRecord's business.
//
//letsbuild:exercise captures
func (rt *Runtime) KeepCapture(t *thread.Thread, kind Kind, value heap.Addr) heap.Addr {
	switch kind {
	case Object:
		return rt.Retain(t, value)
	case Block:
		return rt.CopyBlock(t, value) // a retain would leave a stack block where it is
	case Variable:
		return rt.ShareRecord(t, value)
	}
	return value
}

// DropCapture undoes the KeepCapture that returned value. A Variable is
// rt.ReleaseRecord's business.
//
//letsbuild:exercise captures
func (rt *Runtime) DropCapture(t *thread.Thread, kind Kind, value heap.Addr) {
	switch kind {
	case Object:
		rt.Release(t, value)
	case Block:
		rt.ReleaseBlock(t, value)
	case Variable:
		rt.ReleaseRecord(t, value)
	}
}
