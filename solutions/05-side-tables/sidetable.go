package sidetable

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// StripeIndex returns which stripe looks after addr: addr shifted right by 4,
// XOR addr shifted right by 9, modulo stripes. stripes is a power of two.
//
//letsbuild:exercise stripe-index
func StripeIndex(addr heap.Addr, stripes int) int {
	return int(addr>>4^addr>>9) & (stripes - 1)
}

// Count returns the count that w stands for: one more than its extra retains.
// As in objc4, that is so even for a dying object. The extra retains are all the
// bits from RCShift up, Pinned included.
//
//letsbuild:exercise count-word
func (w Word) Count() int {
	return 1 + int(w>>RCShift)
}

// Retained returns what w becomes when its object, dying or not, gains an owner.
// No flag is lost. A count that overflows is pinned, and a pinned word never
// changes.
//
//letsbuild:exercise count-word
func (w Word) Retained() Word {
	if w&Pinned != 0 {
		return w
	}
	return w + RCOne // overflow carries into Pinned
}

// Released returns what w becomes when an owner lets go, and whether that was
// the last release. An object has only one last release, and its word shows from
// then on that it has happened. No flag is lost, and a pinned word never
// changes. Nothing guards against releasing a dying object too often: its number
// wraps round.
//
//letsbuild:exercise count-word
func (w Word) Released() (next Word, last bool) {
	switch {
	case w < Deallocating: // 0 or 1: no extra retains, and not dying yet
		return w | Deallocating, true
	case w&Pinned != 0:
		return w, false
	}
	return w - RCOne, false
}

// Retain gives obj one more owner. However many threads are counting objects of
// this stripe, no retain is lost. The caller holds no lock, before or after.
//
//letsbuild:exercise side-retain
func (s *SideTable) Retain(t *thread.Thread, obj heap.Addr) {
	s.Lock(t)
	word := s.Word(t, obj)
	*word = word.Retained()
	s.Unlock(t)
}

// Release gives up one owner of obj. However many threads release at once,
// destroy runs exactly once, after the last. destroy may retain and release any
// object of this stripe, obj included, and finds obj marked as dying: removing
// the entry is its job. The caller holds no lock, before or after.
//
//letsbuild:exercise side-release
func (s *SideTable) Release(t *thread.Thread, obj heap.Addr, destroy heap.Method) {
	s.Lock(t)
	word := s.Word(t, obj)
	next, last := word.Released()
	*word = next
	s.Unlock(t)
	if last {
		destroy(t, obj) // which may release others of this stripe, and must lock it to erase obj
	}
}

// TryRetain makes the caller an owner of obj unless it is too late, and reports
// whether it did. A refusal leaves no trace. If it races with the only owner's
// release, then either it succeeds or obj is destroyed, never both. The caller
// holds the lock, before and after.
//
//letsbuild:exercise try-retain
func (s *SideTable) TryRetain(t *thread.Thread, obj heap.Addr) bool {
	word := s.Word(t, obj)
	if *word&Deallocating != 0 {
		return false
	}
	*word = word.Retained()
	return true
}

// LockTwo returns with t holding the locks of a and b, which are the stripes of
// any two objects. It cannot deadlock with any thread that takes stripes in
// rising order of Index.
//
//letsbuild:exercise lock-two
func LockTwo(t *thread.Thread, a, b *SideTable) {
	if a.index > b.index {
		a, b = b, a
	}
	a.Lock(t)
	if b != a {
		b.Lock(t)
	}
}

// UnlockTwo gives up all that LockTwo took for the same a and b.
//
//letsbuild:exercise lock-two
func UnlockTwo(t *thread.Thread, a, b *SideTable) {
	a.Unlock(t)
	if b != a {
		b.Unlock(t)
	}
}
