// Package challenge is chapter 4's challenge: a table of counts in less room.
package challenge

import "github.com/letsbuild/letsbuild/go-test-harness/heap"

// Counts holds the count of every object. One that it has not been told about
// has a count of 1. An address is a multiple of 16, from 16 up to but not
// including 1<<47, as on x86_64. It is for one thread at a time.
type Counts interface {
	Retain(obj heap.Addr)
	// Release reports whether the last owner has gone. If so, the address is
	// free for a new object.
	Release(obj heap.Addr) (last bool)
	Count(obj heap.Addr) int
}
