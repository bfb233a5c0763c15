package mapool

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Push opens a pool that owes nothing, and returns it. It is now t's current
// pool. The pools that were open stay open, and other threads see no change.
func (p *Pools) Push(t *thread.Thread) *MAAutoreleasePool {
	// Exercise 2.1: replace the next line with your code.
	panic(exercise.NotWritten("2.1"))
}

// Autorelease passes the caller's ownership of obj to t's current pool, and
// returns obj.
//
// On a thread with no pool, obj leaks, and p.Log gets the supplied warning. Nil
// is owed no release, so it causes neither an entry nor a warning.
func (p *Pools) Autorelease(t *thread.Thread, obj heap.Addr) heap.Addr {
	// Exercise 2.2: replace the next line with your code.
	panic(exercise.NotWritten("2.2"))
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
func (p *Pools) DrainAsPublished(t *thread.Thread, pool *MAAutoreleasePool) {
	// Exercise 2.3: replace the next line with your code.
	panic(exercise.NotWritten("2.3"))
}

// ReleaseNewest makes the release that pool put off most recently, and reports
// whether there was one. Afterwards pool has an entry for each release that it
// still owes and for no other, whatever a dealloc autoreleased into it
// meanwhile. pool need not be the current one, and stays open.
func (p *Pools) ReleaseNewest(t *thread.Thread, pool *MAAutoreleasePool) bool {
	// Exercise 2.4: replace the next line with your code.
	panic(exercise.NotWritten("2.4"))
}

// Drain closes pool and every pool above it, and leaves those below alone. No
// pool closes with a release owing, and no entry is released while a newer one
// is waiting. Both hold even if a dealloc autoreleases, or opens a pool and
// leaves it open.
//
// If pool is not open on t, it panics with an InvalidPoolError, and nothing has
// been released.
func (p *Pools) Drain(t *thread.Thread, pool *MAAutoreleasePool) {
	// Exercise 2.5: replace the next line with your code.
	panic(exercise.NotWritten("2.5"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
