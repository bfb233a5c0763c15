// Package challenge is chapter 3's challenges: end an object's life, and write
// the threads that expose a race.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Counter is all that a program in challenge 3.B knows about its runtime.
type Counter interface {
	Retain(t *thread.Thread, obj heap.Addr) heap.Addr
	Release(t *thread.Thread, obj heap.Addr)
}
