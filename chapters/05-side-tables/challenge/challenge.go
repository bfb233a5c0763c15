// Package challenge is chapter 5's challenge: the end of an object's life.
package challenge

import (
	sidetable "github.com/letsbuild/letsbuild/chapters/05-side-tables"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Destroy is what SideTable.Release calls after obj's last release. table is
// obj's stripe, and no lock is held.
//
// The class's Finalize runs exactly once, whatever it retains and releases, and
// obj's memory goes back to h. Other threads are making objects all the while,
// and one that gets obj's address is in no way affected by obj's past.
func Destroy(t *thread.Thread, h *heap.Heap, table *sidetable.SideTable, obj heap.Addr) {
	// Challenge 5.A: replace the next line with your code.
	panic(exercise.NotWritten("5.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
