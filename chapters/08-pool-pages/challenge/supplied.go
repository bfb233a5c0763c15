// Package challenge is chapter 8's challenge: a test of pools, from outside.
package challenge

import "github.com/letsbuild/letsbuild/go-test-harness/heap"

// A Subject is one thread's pools under test, sound or flawed, and some objects
// to put in them. A release of a dead object fails the test by itself.
type Subject interface {
	Push() (token heap.Addr)
	Autorelease(obj heap.Addr) heap.Addr
	Pop(token heap.Addr)

	// New returns an object with a count of 1. dealloc, which may be nil, runs
	// when it dies.
	New(dealloc func()) heap.Addr
	// Retain adds an owner to obj, and returns it.
	Retain(obj heap.Addr) heap.Addr
	// Count returns the number of obj's owners, which is 0 once it has died.
	Count(obj heap.Addr) int
}
