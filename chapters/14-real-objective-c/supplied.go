// Package compiled is chapter 14: Objective-C functions, compiled by hand into
// calls on chapter 12's runtime.
package compiled

import (
	"slices"

	arc "github.com/letsbuild/letsbuild/chapters/12-arc"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Program is what compiled code can reach: the entry points, one global
// variable, and a library of functions that someone else has compiled.
type Program struct {
	*arc.Runtime
	Heap *heap.Heap
	// Favourite is the address of the strong global variable "id favourite".
	Favourite heap.Addr

	// Watch, if set, is told of each library call and each death, by tests and figures.
	Watch func(t *thread.Thread, event string)

	class  *heap.Class
	locals []heap.Addr
}

// NewProgram returns a program whose objects live in h. Its favourite is nil.
func NewProgram(t *thread.Thread, h *heap.Heap) *Program {
	p := &Program{Runtime: arc.NewRuntime(h), Heap: h, Favourite: h.Label(h.Alloc(t, heap.WordSize), "favourite")}
	runtrace.Label(heap.Addr(Garbage), "garbage")
	p.class = h.Define(heap.Class{Name: "Object", Dealloc: func(t *thread.Thread, obj heap.Addr) { p.tell(t, "dealloc", obj) }})
	return p
}

func (p *Program) tell(t *thread.Thread, verb string, obj heap.Addr) {
	if verb == "use" {
		runtrace.Note("use(%s)", p.Heap.Name(obj))
	}
	if p.Watch != nil {
		p.Watch(t, verb+" "+p.Heap.Name(obj))
	}
}

// NewObject is new_object(name). It returns a new object, which the caller owns.
func (p *Program) NewObject(t *thread.Thread, name string) heap.Addr {
	obj := p.Heap.Label(p.New(t, p.class), name)
	p.tell(t, "new", obj)
	return obj
}

// Stray is stray(name). It returns a new object, which the caller does not own.
// It was compiled with ARC, and so offers the handshake.
func (p *Program) Stray(t *thread.Thread, name string) heap.Addr {
	return p.AutoreleaseReturnValue(t, p.NewObject(t, name))
}

// Use is use(obj). It borrows obj, which may be nil, for the length of the call.
// Like any function, it may do anything at all to the favourite.
func (p *Program) Use(t *thread.Thread, obj heap.Addr) {
	p.tell(t, "use", obj)
	if obj != heap.Nil {
		p.Heap.ClassOf(t, obj) // which is a fault, if obj has been freed
	}
}

// Garbage is what a new local variable happens to hold.
const Garbage = 0xdeadbee0

// Local returns the address of a word in the current function's stack frame. It
// holds garbage, and is gone when the function returns. A variable needs one only
// if its address is taken; for the others, a Go variable will do.
func (p *Program) Local(t *thread.Thread, name string) heap.Addr {
	local := p.Heap.Label(p.Heap.Alloc(t, heap.WordSize), "the local variable "+name)
	p.Heap.Store(t, local, Garbage)
	p.locals = append(p.locals, local)
	return local
}

// Call runs a compiled function, and then takes its stack frame away.
func (p *Program) Call(t *thread.Thread, function func(t *thread.Thread)) {
	base := len(p.locals)
	function(t)
	for _, local := range slices.Backward(p.locals[base:]) {
		p.Heap.Free(t, local)
	}
	p.locals = p.locals[:base]
}
