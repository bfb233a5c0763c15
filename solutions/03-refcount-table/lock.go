package refcount

import "github.com/letsbuild/letsbuild/go-test-harness/thread"

// Lock returns when t holds the lock, which no two threads ever do at once. t
// does not hold it already. A thread that has to wait should not keep the
// processor from the one that it is waiting for.
//
//letsbuild:exercise spin-lock
func (l *SpinLock) Lock(t *thread.Thread) {
	// Seeing that it is free and taking it must be one step.
	for !l.word.CompareAndSwap(t, 0, 1) {
		t.Yield()
	}
}

// Unlock gives up the lock, which t holds, so that any thread may take it.
//
//letsbuild:exercise spin-lock
func (l *SpinLock) Unlock(t *thread.Thread) {
	l.word.Store(t, 0)
}
