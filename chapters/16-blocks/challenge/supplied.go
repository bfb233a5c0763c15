// Package challenge is chapter 16's challenge: a test of copying blocks.
package challenge

import (
	blocks "github.com/letsbuild/letsbuild/chapters/16-blocks"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Subject is a runtime under test, sound or flawed. It is new for each
// schedule, and never uses a freed address again. Most of its methods are those
// of a blocks.Runtime.
type Subject interface {
	// New returns an object that the caller owns.
	New(t *thread.Thread, name string) heap.Addr
	Release(t *thread.Thread, obj heap.Addr)
	LoadWeakRetained(t *thread.Thread, variable heap.Addr) heap.Addr

	NewFrame(t *thread.Thread) *blocks.Frame
	CopyBlock(t *thread.Thread, block heap.Addr) heap.Addr
	ReleaseBlock(t *thread.Thread, block heap.Addr)
	Call(t *thread.Thread, block heap.Addr)
	ValueOf(t *thread.Thread, record heap.Addr) heap.Addr

	// LoadRef and StoreRef read and write a word, such as a capture or a variable's value.
	LoadRef(t *thread.Thread, at heap.Addr) heap.Addr
	StoreRef(t *thread.Thread, at, value heap.Addr)
}
