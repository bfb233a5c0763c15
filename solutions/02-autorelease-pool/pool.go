package mapool

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Push opens a pool that owes nothing, and returns it. It is now t's current
// pool. The pools that were open stay open, and other threads see no change.
//
//letsbuild:exercise push
func (p *Pools) Push(t *thread.Thread) *MAAutoreleasePool {
	pool := new(MAAutoreleasePool)
	stack := p.Stack(t)
	*stack = append(*stack, pool)
	return pool
}

// Autorelease passes the caller's ownership of obj to t's current pool, and
// returns obj.
//
// On a thread with no pool, obj leaks, and p.Log gets the supplied warning. Nil
// is owed no release, so it causes neither an entry nor a warning.
//
//letsbuild:exercise autorelease
func (p *Pools) Autorelease(t *thread.Thread, obj heap.Addr) heap.Addr {
	if obj == heap.Nil {
		return obj
	}
	stack := *p.Stack(t)
	if len(stack) == 0 {
		p.warnNoPool(t, obj)
		return obj
	}
	top := stack[len(stack)-1]
	top.Objects = append(top.Objects, obj)
	return obj
}

// DrainAsPublished closes pool and every pool above it, even one that a dealloc
// opens meanwhile. It keeps the published design's flaws:
//
//   - Older entries go before newer ones in the same pool, and all of pool's go
//     before any in the pools above. Among those pools, the highest goes first.
//   - A pool is open while its releases are being made, but an entry that joins
//     it after they have begun is never released.
//
// If pool is not open on t, it panics with an InvalidPoolError, and nothing has
// been released.
//
//letsbuild:exercise first-drain
func (p *Pools) DrainAsPublished(t *thread.Thread, pool *MAAutoreleasePool) {
	depth, stack := p.depth(t, pool), p.Stack(t)
	for _, obj := range pool.Objects {
		p.releaser.Release(t, obj)
	}
	for len(*stack) > depth+1 {
		p.DrainAsPublished(t, (*stack)[len(*stack)-1])
	}
	*stack = (*stack)[:depth]
}

// ReleaseNewest makes the release that pool put off most recently, and reports
// whether there was one. Afterwards pool has an entry for each release that it
// still owes and for no other, whatever a dealloc autoreleased into it
// meanwhile. pool need not be the current one, and stays open.
//
//letsbuild:exercise release-newest
func (p *Pools) ReleaseNewest(t *thread.Thread, pool *MAAutoreleasePool) bool {
	last := len(pool.Objects) - 1
	if last < 0 {
		return false
	}
	obj := pool.Objects[last]
	pool.Objects = pool.Objects[:last] // before the release, which may append
	p.releaser.Release(t, obj)
	return true
}

// Drain closes pool and every pool above it, and leaves those below alone. No
// pool closes with a release owing, and no entry is released while a newer one
// is waiting. Both hold even if a dealloc autoreleases, or opens a pool and
// leaves it open.
//
// If pool is not open on t, it panics with an InvalidPoolError, and nothing has
// been released.
//
//letsbuild:exercise drain
func (p *Pools) Drain(t *thread.Thread, pool *MAAutoreleasePool) {
	depth, stack := p.depth(t, pool), p.Stack(t)
	for len(*stack) > depth {
		// Any release may change the stack, so look for the top each time.
		top := len(*stack) - 1
		if !p.ReleaseNewest(t, (*stack)[top]) {
			*stack = (*stack)[:top]
		}
	}
}
