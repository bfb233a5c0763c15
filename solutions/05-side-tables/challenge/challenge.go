// Package challenge is chapter 5's challenge: the end of an object's life.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	sidetable "github.com/letsbuild/letsbuild/solutions/05-side-tables"
)

// Destroy is what SideTable.Release calls after obj's last release. table is
// obj's stripe, and no lock is held.
//
// The class's Finalize runs exactly once, whatever it retains and releases, and
// obj's memory goes back to h. Other threads are making objects all the while,
// and one that gets obj's address is in no way affected by obj's past.
//
//letsbuild:exercise side-destroy
func Destroy(t *thread.Thread, h *heap.Heap, table *sidetable.SideTable, obj heap.Addr) {
	// The flag stays up through the dealloc, which may retain and release obj.
	h.ClassOf(t, obj).Finalize(t, obj)
	// The entry goes while the address is still ours.
	table.Lock(t)
	table.Counts(t).Erase(obj)
	table.Unlock(t)
	h.Free(t, obj)
}
