package sidetable

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// destroy is backstage because it would give away part of challenge 5.A.
func (rt *Runtime) destroy(t *thread.Thread, obj heap.Addr) {
	rt.heap.ClassOf(t, obj).Finalize(t, obj)
	// The entry goes before the address can be given to another object.
	table := rt.Tables.For(obj)
	table.Lock(t)
	table.Counts(t).Erase(obj)
	table.Unlock(t)
	rt.heap.Free(t, obj)
}
