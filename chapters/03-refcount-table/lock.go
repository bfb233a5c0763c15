package refcount

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Lock returns when t holds the lock, which no two threads ever do at once. t
// does not hold it already. A thread that has to wait should not keep the
// processor from the one that it is waiting for.
func (l *SpinLock) Lock(t *thread.Thread) {
	// Exercise 3.2: replace the next line with your code.
	panic(exercise.NotWritten("3.2"))
}

// Unlock gives up the lock, which t holds, so that any thread may take it.
func (l *SpinLock) Unlock(t *thread.Thread) {
	// Exercise 3.2: replace the next line with your code.
	panic(exercise.NotWritten("3.2"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
