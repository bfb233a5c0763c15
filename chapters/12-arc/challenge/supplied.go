// Package challenge is chapter 12's challenge: the parking place, which the
// chapter supplied.
package challenge

import (
	pages "github.com/letsbuild/letsbuild/chapters/08-pool-pages"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// A Place is one thread's pools, with room to park one object in front of them.
//
// Whoever uses Stack calls Settle first. In return, an object that is parked and
// never taken is released just when it would have been, had it been autoreleased.
type Place struct {
	Stack *pages.Stack
	// Parked is the object that a caller may take, by writing nil here.
	Parked heap.Addr
}
