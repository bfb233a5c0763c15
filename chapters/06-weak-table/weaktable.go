package weaktable

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Add makes referrer one of r, which it is not yet. Referrers live inline, a
// newcomer in the lowest free place, until there are more at once than will fit.
// Ever after, they all live in a set, which starts with FirstSetSize slots and
// grows like any Linear.
func (r *Referrers) Add(referrer heap.Addr) {
	// Exercise 6.4: replace the next line with your code.
	panic(exercise.NotWritten("6.4"))
}

// Remove sees to it that referrer is not one of r, whether or not it was. The
// others stay exactly where they are.
func (r *Referrers) Remove(referrer heap.Addr) {
	// Exercise 6.4: replace the next line with your code.
	panic(exercise.NotWritten("6.4"))
}

// Register records that the weak variable at referrer points at referent, and
// keeps Table's invariants. Neither address is nil, and the referrer is not
// registered already. The variable itself is not touched.
func (tb *Table) Register(referent, referrer heap.Addr) {
	// Exercise 6.5: replace the next line with your code.
	panic(exercise.NotWritten("6.5"))
}

// Unregister undoes Register, and keeps Table's invariants. A pair that was
// never registered changes nothing.
func (tb *Table) Unregister(referent, referrer heap.Addr) {
	// Exercise 6.5: replace the next line with your code.
	panic(exercise.NotWritten("6.5"))
}

// Clear is told that referent is about to be freed. Afterwards none of its
// registered variables, which are words of h, dangles: those that would have are
// nil, and no other word has changed. The table knows nothing more of referent,
// and its invariants hold. Most objects never had a referrer.
func (tb *Table) Clear(t *thread.Thread, h *heap.Heap, referent heap.Addr) {
	// Exercise 6.6: replace the next line with your code.
	panic(exercise.NotWritten("6.6"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
