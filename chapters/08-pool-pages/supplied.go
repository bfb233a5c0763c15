// Package pages is chapter 8: all of a thread's autorelease pools in one flat
// stack, cut into pages.
package pages

import (
	"fmt"

	mapool "github.com/letsbuild/letsbuild/chapters/02-autorelease-pool"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Page is the address of heap.PageSize bytes: a header, and then slots. It is
// a multiple of heap.PageSize.
type Page heap.Addr

// NoPage is the nil Page.
const NoPage Page = 0

// The offsets of the header's words.
const (
	MagicAt  = 0  // two words that say "this is a page"
	NextAt   = 16 // the address of the first unused slot
	ThreadAt = 24 // the ID of the thread that owns the page
	ParentAt = 32 // the page before, or nil
	ChildAt  = 40 // the page after, or nil
	DepthAt  = 48 // how many pages come before

	HeaderSize   = 56
	SlotsPerPage = (heap.PageSize - HeaderSize) / heap.WordSize
)

// The magic words are the bytes A1 A1 A1 A1 and then the text "AUTORELEASE!".
const (
	magic0 = 0x4f545541_a1a1a1a1
	magic1 = 0x21455341_454c4552
)

// Begin returns the address of p's first slot.
func (p Page) Begin() heap.Addr { return heap.Addr(p) + HeaderSize }

// End returns the address just past p's last slot.
func (p Page) End() heap.Addr { return heap.Addr(p) + heap.PageSize }

// An Entry is what a slot holds: an object's address in the low 48 bits, and in
// the high 16 the number of releases that it is owed beyond the first.
type Entry uint64

// Entries, and their parts.
const (
	Boundary Entry = 0                  // where a pool begins
	Scribble Entry = 0xa3a3a3a3a3a3a3a3 // what a pop leaves behind
	OneMore  Entry = 1 << 48

	MaxReleases = 1 << 16
)

// Object returns the object that e stands for.
func (e Entry) Object() heap.Addr { return heap.Addr(e % OneMore) }

// Releases returns how many releases e stands for, unless e is a Boundary.
func (e Entry) Releases() int { return int(e/OneMore) + 1 }

const (
	// Placeholder is the token of a pool that was pushed before its thread had a page.
	Placeholder heap.Addr = 1
	// LookBack is how many slots Coalesce examines.
	LookBack = 4
)

// A Stack is one thread's pools. Only that thread may use it, so it remembers
// the thread, and its methods take none. Its invariants:
//
//   - The pages before the hot page are full, and those after it are empty.
//   - hot is NoPage only if the stack has no page at all.
//   - Each open pool begins with a Boundary, unless owesBoundary is set.
type Stack struct {
	words    heap.Private // the heap, for the supplied methods' loads and stores
	heap     *heap.Heap
	thread   *thread.Thread
	releaser mapool.Releaser

	hot          Page // takes new entries
	owesBoundary bool // the Placeholder pool is open, and has no boundary yet
}

// NewStack returns an empty stack for t, which releases through releaser. The
// caller must see to it that Exit is called when t exits.
func NewStack(h *heap.Heap, t *thread.Thread, releaser mapool.Releaser) *Stack {
	s := &Stack{words: h.PrivateTo(t), heap: h, thread: t, releaser: mapool.ReleaserForTrace(releaser)}
	return s.shownInTrace()
}

// Hot returns the page that takes new entries, or NoPage.
func (s *Stack) Hot() Page { return s.hot }

// Cold returns the first page, or NoPage.
func (s *Stack) Cold() Page {
	page := s.hot
	for page != NoPage && s.Parent(page) != NoPage {
		page = s.Parent(page)
	}
	return page
}

// Next returns the address of p's first unused slot.
func (s *Stack) Next(p Page) heap.Addr { return heap.Addr(s.header(p, NextAt)) }

// Parent returns the page before p, or NoPage.
func (s *Stack) Parent(p Page) Page { return Page(s.header(p, ParentAt)) }

// Child returns the page after p, or NoPage.
func (s *Stack) Child(p Page) Page { return Page(s.header(p, ChildAt)) }

// Used returns how many of p's slots are in use.
func (s *Stack) Used(p Page) int { return int(s.Next(p)-p.Begin()) / heap.WordSize }

// Entry returns what the slot holds.
func (s *Stack) Entry(slot heap.Addr) Entry { return Entry(s.words.Load(slot)) }

func (s *Stack) setEntry(slot heap.Addr, e Entry) { s.words.Store(slot, uint64(e)) }
func (s *Stack) setNext(p Page, next heap.Addr)   { s.setHeader(p, NextAt, uint64(next)) }
func (s *Stack) setChild(p, child Page)           { s.setHeader(p, ChildAt, uint64(child)) }

func (s *Stack) header(p Page, offset heap.Addr) uint64 {
	return s.words.Load(heap.Addr(p) + offset)
}

func (s *Stack) setHeader(p Page, offset heap.Addr, value uint64) {
	s.words.Store(heap.Addr(p)+offset, value)
}

// newPage allocates an empty page, and makes it the child of parent unless that is NoPage.
func (s *Stack) newPage(parent Page) Page {
	page := Page(s.heap.Label(s.heap.Alloc(s.thread, heap.PageSize), "a pool page"))
	s.setHeader(page, MagicAt, magic0)
	s.setHeader(page, MagicAt+heap.WordSize, magic1)
	s.setNext(page, page.Begin())
	s.setHeader(page, ThreadAt, s.thread.ID())
	if parent != NoPage {
		s.setHeader(page, ParentAt, uint64(parent))
		s.setHeader(page, DepthAt, s.header(parent, DepthAt)+1)
		s.setChild(parent, page)
	}
	return page
}

// inUse reports whether slot is one of this stack's slots, below the top. It
// reads only the stack's own pages, so slot may be any address at all.
func (s *Stack) inUse(slot heap.Addr) bool {
	for page := s.hot; page != NoPage; page = s.Parent(page) {
		if page.Begin() <= slot && slot < s.Next(page) {
			return slot%heap.WordSize == 0
		}
	}
	return false
}

// invalid returns the error with which Pop refuses a token.
func (s *Stack) invalid(token heap.Addr) mapool.InvalidPoolError {
	reason := "has been popped already, or was never pushed"
	page := heap.Addr(PageOf(token))
	if s.heap.IsLive(page) && s.heap.Peek(page+MagicAt) == magic0 && s.heap.Peek(page+ThreadAt) != s.thread.ID() {
		reason = "belongs to another thread"
	}
	return mapool.InvalidPoolError(fmt.Sprintf("the token %v %s", token, reason))
}

// Pools gives each thread a Stack.
type Pools struct{ stacks thread.Local[Stack] }

// NewPools returns pools that release h's objects through releaser.
func NewPools(h *heap.Heap, releaser mapool.Releaser) *Pools {
	p := new(Pools)
	p.stacks.SetUp = func(t *thread.Thread, stack *Stack) {
		*stack = *NewStack(h, t, releaser)
		stack.shownInTrace()
		t.AtExit(func() {
			stack.Exit()
			p.stacks.Forget(t) // a later exit handler that autoreleases gets a new stack, and a new handler
		})
	}
	return p
}

// Of returns t's stack, which is emptied when t exits.
func (p *Pools) Of(t *thread.Thread) *Stack { return p.stacks.Get(t) }

// An NSAutoreleasePool is the old way to use a pool, as an object.
type NSAutoreleasePool struct {
	stack *Stack
	token heap.Addr
}
