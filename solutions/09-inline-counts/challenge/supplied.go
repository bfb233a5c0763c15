// Package challenge is chapter 9's challenges: races that catch a flawed spill
// and a flawed borrow.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Counts is the code under test: your chapter 9, or a version with one flaw.
// Every version is right for as long as only one thread uses it.
type Counts interface {
	Retain(t *thread.Thread, obj heap.Addr)
	Release(t *thread.Thread, obj heap.Addr)
	// Count returns how many owners obj has. It takes the stripe's lock.
	Count(t *thread.Thread, obj heap.Addr) int
}
