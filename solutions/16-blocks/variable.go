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

// ShareRecord returns the variable's record on the heap, with one more owner.
//
// The first call makes that record: it is OnHeap, and has been through the Keep
// of rt.DescribeRecord. From then on both records forward to it. The variable's
// frame is an owner too, and will call ReleaseRecord when it ends. That first
// call races with nothing, but later ones may.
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

// ReleaseRecord takes an owner from the variable's record on the heap, given
// either record. After the last, the descriptor's Dispose has run and the memory
// is free: a record is not an object. If the variable never moved, nothing happens.
//
//letsbuild:exercise forwarding
func (rt *Runtime) ReleaseRecord(t *thread.Thread, record heap.Addr) {
	record = rt.Forward(t, record)
	if rt.DropOwner(t, record+RecordFlagsAt) {
		rt.DescribeRecord(t, record).Dispose(t, record)
		rt.heap.Free(t, record)
	}
}
