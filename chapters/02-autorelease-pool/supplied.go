// Package mapool is chapter 2: autorelease pools, built as Mike Ash's
// MAAutoreleasePool is, and then mended.
package mapool

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Releaser is all that a pool knows about objects.
type Releaser interface {
	Release(t *thread.Thread, obj heap.Addr)
}

// An MAAutoreleasePool is a list of releases that have been put off.
type MAAutoreleasePool struct {
	// Objects has an entry for each release owed, oldest first.
	Objects []heap.Addr
}

// Pools keeps a stack of pools for each thread.
type Pools struct {
	// Log receives warnings. It starts as standard error.
	Log io.Writer

	heap     *heap.Heap
	releaser Releaser
	stacks   thread.Local[[]*MAAutoreleasePool]
}

// NewPools returns pools that release h's objects through releaser.
func NewPools(h *heap.Heap, releaser Releaser) *Pools {
	p := &Pools{Log: os.Stderr, heap: h, releaser: releaser}
	return p.shownInTrace()
}

// Stack returns a pointer to t's open pools, outermost first. The last is the
// top of the stack, and t's current pool.
func (p *Pools) Stack(t *thread.Thread) *[]*MAAutoreleasePool { return p.stacks.Get(t) }

// depth returns the index of pool in t's stack. It panics with an
// InvalidPoolError if the pool is not there.
func (p *Pools) depth(t *thread.Thread, pool *MAAutoreleasePool) int {
	for i, open := range slices.Backward(*p.Stack(t)) {
		if open == pool {
			return i
		}
	}
	panic(InvalidPoolError("it has been drained already, or belongs to another thread"))
}

// An InvalidPoolError is the panic for ending a pool that is not open on this
// thread. Its value says why not.
type InvalidPoolError string

func (e InvalidPoolError) Error() string { return "invalid pool: " + string(e) }

// warnNoPool logs that obj is about to leak.
func (p *Pools) warnNoPool(t *thread.Thread, obj heap.Addr) {
	_, _ = fmt.Fprintf(p.Log, "warning: %s (class %s) was autoreleased with no pool open, and will leak\n",
		p.heap.Name(obj), p.heap.ClassOf(t, obj).Name)
}
