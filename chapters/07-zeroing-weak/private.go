package weak

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// AllowsWeakReference answers r.allowsWeak for this class: only a dying object
// refuses. It changes nothing. obj's stripe is locked.
func (p PrivateCount) AllowsWeakReference(t *thread.Thread, obj heap.Addr) bool {
	// Exercise 7.8: replace the next line with your code.
	panic(exercise.NotWritten("7.8"))
}

// RetainWeakReference is this class's TryRetain. It never fails for an object
// that stays alive, and never revives or changes one that is dying. obj's stripe
// is locked, but other threads retain and release obj without that lock.
func (p PrivateCount) RetainWeakReference(t *thread.Thread, obj heap.Addr) bool {
	// Exercise 7.8: replace the next line with your code.
	panic(exercise.NotWritten("7.8"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
