// Package challenge is chapter 2's challenge: pools that cost nothing to open.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Token names one pool. What the number means is up to you.
type Token uint64

// Pools is the chapter's three operations, with a Token in place of a pointer.
// Threads may share it.
type Pools interface {
	// Push opens a pool on t.
	Push(t *thread.Thread) Token
	// Autorelease is called only with a pool open on t. obj may be nil.
	Autorelease(t *thread.Thread, obj heap.Addr) heap.Addr
	// Drain promises all that the chapter's Drain does.
	Drain(t *thread.Thread, pool Token)
}
