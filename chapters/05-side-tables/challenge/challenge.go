// Package challenge is chapter 5's challenge: many deaths, none inside another.
package challenge

import (
	sidetable "github.com/letsbuild/letsbuild/chapters/05-side-tables"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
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
func Destroy(t *thread.Thread, h *heap.Heap, tables *sidetable.StripedMap[sidetable.SideTable], obj heap.Addr) {
	// Challenge 5.A: replace the next line with your code.
	panic(exercise.NotWritten("5.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
