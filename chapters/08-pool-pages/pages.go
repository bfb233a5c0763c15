package pages

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// PageOf returns the page that a slot is in, without reading any memory.
func PageOf(slot heap.Addr) Page {
	// Exercise 8.1: replace the next line with your code.
	panic(exercise.NotWritten("8.1"))
}

// Append makes e the top entry of the stack, and returns the address of its
// slot, which is in the hot page. Stack's invariants hold afterwards. It
// allocates a page only if no page of the stack has room for e.
func (s *Stack) Append(e Entry) heap.Addr {
	// Exercise 8.1: replace the next line with your code.
	panic(exercise.NotWritten("8.1"))
}

// ReleaseUntil makes every release that the stack owes from the top down to
// stop, newest first, through s.releaser. Afterwards stop is the next slot of
// the hot page. No page is freed. stop is a slot in use or, if the hot page is
// not full, its next slot.
//
// Any release may run a dealloc that uses this stack, and whatever that adds is
// released too. The dealloc finds its own entry gone, Stack's invariants true,
// and Scribble in every slot that has been emptied.
func (s *Stack) ReleaseUntil(stop heap.Addr) {
	// Exercise 8.2: replace the next line with your code.
	panic(exercise.NotWritten("8.2"))
}

// FreeChildren makes p the last page of the stack. Nothing leaks, and no link
// dangles. The pages after p, of which there may be any number, are empty.
func (s *Stack) FreeChildren(p Page) {
	// Exercise 8.3: replace the next line with your code.
	panic(exercise.NotWritten("8.3"))
}

// Trim gives back the empty pages that are not worth keeping. At most one is
// left after the hot page, and that only if the hot page has SlotsPerPage/2
// slots or more in use. A spare that may be kept is kept. There is a hot page.
func (s *Stack) Trim() {
	// Exercise 8.3: replace the next line with your code.
	panic(exercise.NotWritten("8.3"))
}

// Coalesce tries to record one more release of obj without using a slot, and
// reports whether it did. If so, the newest entry within reach that could take
// it is now on top, and the others are in their old order. If not, nothing has
// changed. No release is ever lost, or moved to another pool.
//
// The reach is objc4's: the top LookBack slots of the hot page, but never the
// page's first slot, and none at all if the page is full. There may be no page.
func (s *Stack) Coalesce(obj heap.Addr) bool {
	// Exercise 8.4: replace the next line with your code.
	panic(exercise.NotWritten("8.4"))
}

// Push opens a pool and returns its token, the address of its Boundary. The
// exception is the outermost pool of a stack with no page: its token is
// Placeholder, and it allocates nothing until something is put inside it, be
// that an object or another pool. From then on it has a Boundary like any other.
func (s *Stack) Push() heap.Addr {
	// Exercise 8.5: replace the next line with your code.
	panic(exercise.NotWritten("8.5"))
}

// Autorelease makes the stack owe obj one more release, in the innermost pool if
// any is open, and returns obj. It uses a new slot only if obj cannot be
// coalesced. Autoreleasing nil leaves no trace.
func (s *Stack) Autorelease(obj heap.Addr) heap.Addr {
	// Exercise 8.5: replace the next line with your code.
	panic(exercise.NotWritten("8.5"))
}

// Pop ends the token's pool, and any left open inside it. Their releases are
// made, and the stack is left with no more pages than Trim allows.
//
// Placeholder and the cold page's first slot are always good tokens, and both
// mean everything. Any other is good only if it is the Boundary of an open pool
// of this stack. A bad token may be any number at all: Pop panics with
// s.invalid(token), having released nothing and read no memory that is not the
// stack's.
func (s *Stack) Pop(token heap.Addr) {
	// Exercise 8.6: replace the next line with your code.
	panic(exercise.NotWritten("8.6"))
}

// Exit leaves the stack as NewStack made it, owing no release and holding no
// memory, whatever state it was in and whatever the deallocs do.
func (s *Stack) Exit() {
	// Exercise 8.7: replace the next line with your code.
	panic(exercise.NotWritten("8.7"))
}

// NewNSAutoreleasePool opens a pool on s. It costs no more than any other pool.
func NewNSAutoreleasePool(s *Stack) NSAutoreleasePool {
	// Exercise 8.8: replace the next line with your code.
	panic(exercise.NotWritten("8.8"))
}

// Drain ends the pool, and any that were left open inside it.
func (p NSAutoreleasePool) Drain() {
	// Exercise 8.8: replace the next line with your code.
	panic(exercise.NotWritten("8.8"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
