// Package scenario plays short scripts of memory operations on a chapter's
// runtime, and gives back what they print or a figure of what they do. The
// language is described in site/docs/scenarios.md.
package scenario

import (
	"bytes"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Player makes a fresh runtime on h. Each chapter's player.go has one.
type Player = func(h *heap.Heap) Runtime

// A Runtime is what a script needs from a chapter. A chapter fills in the
// groups that the book has built by then, and leaves the rest nil.
type Runtime struct {
	// Chapter is the chapter's number, for messages.
	Chapter int

	// From chapter 1.
	New     func(t *thread.Thread, class *heap.Class) heap.Addr
	Retain  func(t *thread.Thread, obj heap.Addr) heap.Addr
	Release func(t *thread.Thread, obj heap.Addr)
	Count   func(t *thread.Thread, obj heap.Addr) int
	// StoreStrong is the setter. If it is nil the player keeps the counts right itself.
	StoreStrong func(t *thread.Thread, field, value heap.Addr)
	// Field finds an object's field. If it is nil the player uses heap.Field.
	Field func(obj heap.Addr, i int) heap.Addr

	// From chapter 2. A token must be comparable.
	Autorelease func(t *thread.Thread, obj heap.Addr) heap.Addr
	Push        func(t *thread.Thread) (token any)
	Pop         func(t *thread.Thread, token any)
	// Warnings is where the runtime logs, if it does. Each line becomes output.
	Warnings *bytes.Buffer

	// From chapter 5.
	Isa func(t *thread.Thread, obj heap.Addr) Isa

	// From chapter 7. Referrers gives a size of 0 while they are inline.
	StoreWeak, StoreWeakOrNil func(t *thread.Thread, variable, obj heap.Addr) heap.Addr
	LoadWeakRetained          func(t *thread.Thread, variable heap.Addr) heap.Addr
	CopyWeak, MoveWeak        func(t *thread.Thread, to, from heap.Addr)
	DestroyWeak               func(t *thread.Thread, variable heap.Addr)
	Referrers                 func(t *thread.Thread, obj heap.Addr) (used, size int)

	// From chapter 8.
	Pool func(t *thread.Thread) Pool

	// From chapter 10.
	Tag     func(payload uint64) heap.Addr
	Payload func(ref heap.Addr) (payload uint64, isTagged bool)

	// From chapter 11. The policy is RETAIN_NONATOMIC.
	Associate func(t *thread.Thread, obj, key, value heap.Addr)
	// Free, if set, is the variable that holds the runtime's way of freeing an
	// object. A figure wraps it, to show weak variables being cleared.
	Free *heap.Method

	// Aborts are the panics with which StoreWeak and Pop refuse a dying object
	// or an invalid token, as objc4 does. Each is a target for errors.As.
	Aborts []any

	drawings []func(v *View) []picture.Panel
}

// A Counter is what every chapter's runtime can do.
type Counter interface {
	New(t *thread.Thread, class *heap.Class) heap.Addr
	Retain(t *thread.Thread, obj heap.Addr) heap.Addr
	Release(t *thread.Thread, obj heap.Addr)
	Count(t *thread.Thread, obj heap.Addr) int
}

// NewRuntime returns a chapter's Runtime with only the first group filled in.
func NewRuntime(chapter int, c Counter) Runtime {
	return Runtime{Chapter: chapter, New: c.New, Retain: c.Retain, Release: c.Release, Count: c.Count}
}

// Draw adds panels to each frame of a figure, below the graph of objects and
// any added before. The function must change nothing.
//
// If statements are given, each by its keywords ("push", "show isa", "new raw"),
// only a script that has one of them gets the panels.
func (rt *Runtime) Draw(panels func(v *View) []picture.Panel, statements ...string) {
	rt.drawings = append(rt.drawings, func(v *View) []picture.Panel {
		if len(statements) > 0 && !v.Uses(statements...) {
			return nil
		}
		return panels(v)
	})
}

// An Isa is what "show isa" prints: where an object's count is, and its flags.
type Isa struct {
	Raw                     bool
	Inline, Side            int
	Weak, Associated, Dying bool
}

// A Pool is what "show pool" prints: the size of one thread's stack of pages.
type Pool struct {
	Placeholder                        bool
	Pages, Slots, Boundaries, Releases int
}

// canPlay reports whether rt has what a statement needs.
func (rt *Runtime) canPlay(o op) bool {
	switch o {
	case opAutorelease, opPush, opPop:
		return rt.Push != nil
	case opNewRaw, opShowIsa:
		return rt.Isa != nil
	case opWeak, opTryWeak, opCopyWeak, opMoveWeak, opDestroyWeak, opShowWeak:
		return rt.StoreWeak != nil
	case opShowReferrers:
		return rt.Referrers != nil
	case opShowPool:
		return rt.Pool != nil
	case opTagged:
		return rt.Tag != nil
	case opAssociate:
		return rt.Associate != nil
	default:
		return true
	}
}
