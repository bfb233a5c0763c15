package blocks

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Forward returns the record that holds the variable's real value, given either
// the record on the stack or the one on the heap.
//
//letsbuild:exercise forwarding
func (rt *Runtime) Forward(t *thread.Thread, record heap.Addr) heap.Addr {
	return rt.heap.LoadRef(t, record+ForwardingAt)
}

// ShareRecord returns the variable's record on the heap, with the caller as one
// more owner, given either record. Afterwards the chapter's three rules of records
// hold. The call that moves the variable races with nothing, but later ones may.
//
//letsbuild:exercise forwarding
func (rt *Runtime) ShareRecord(t *thread.Thread, record heap.Addr) heap.Addr {
	record = rt.Forward(t, record)
	flags := rt.Flags(t, record+RecordFlagsAt)
	if flags&OnHeap != 0 {
		rt.AddOwner(t, record+RecordFlagsAt)
		return record
	}
	d := rt.DescribeRecord(t, record)
	moved := rt.clone(t, record, d)
	rt.heap.Store(t, moved+RecordFlagsAt, uint64(flags|OnHeap|2*OneOwner)) // the caller and the frame
	rt.heap.StoreRef(t, moved+ForwardingAt, moved)
	rt.heap.StoreRef(t, record+ForwardingAt, moved)
	d.Keep(t, moved, record)
	return moved
}

// ReleaseRecord undoes one ShareRecord, or gives up the frame's share, given either
// record. Other threads may be doing the same. With the last owner, the heap's
// record and what it owns are gone. A record is not an object. If the variable
// never moved, nothing happens.
//
//letsbuild:exercise forwarding
func (rt *Runtime) ReleaseRecord(t *thread.Thread, record heap.Addr) {
	record = rt.Forward(t, record)
	if rt.DropOwner(t, record+RecordFlagsAt) {
		rt.DescribeRecord(t, record).Dispose(t, record)
		rt.heap.Free(t, record)
	}
}
