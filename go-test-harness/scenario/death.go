package scenario

import (
	"runtime"
	"slices"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Stage is how far an object's death has got.
type Stage int8

// The stages, in order.
const (
	RunningDealloc Stage = iota
	ClearingFields
	RemovingAssociations
	ClearingWeakVariables
)

// dealloc is the Dealloc method of every object that a script makes.
func (p *play) dealloc(_ *thread.Thread, obj heap.Addr) {
	o := p.byAddr.get(obj)
	if o.deallocs++; o.deallocs > maxRestarts {
		p.fail(Invalid, "%s's dealloc keeps starting again inside itself, and has passed the limit of %d times", o.name, maxRestarts)
	}
	o.died = int32(p.at.line)
	owner := p.innermostDying()
	p.dying = append(p.dying, o)
	// A chain of associations nests inside the runtime, out of nested's reach.
	// Yielding unwinds a browser's stack, though not the goroutine's.
	if p.checkDepth(len(p.dying)); len(p.dying)%levelsPerStack == 0 {
		runtime.Gosched()
	}
	p.spend(1)
	p.print("dealloc " + o.name)
	p.film.dying(o, owner)
	// Not a range: a block may add another.
	for i := 0; i < len(o.blocks); i++ {
		p.nested(func() { p.block(o.blocks[i].body, o.blocks[i].round) })
	}
}

// destruct is their Destruct method. Like the compiler's, it makes one pass.
func (p *play) destruct(t *thread.Thread, obj heap.Addr) {
	o := p.byAddr.get(obj)
	outer := p.at
	o.stage = ClearingFields
	for i, name := range slices.Backward(o.fields) {
		p.at.owner, p.at.field = o, name
		field := p.rt.Field(obj, i)
		held := p.byAddr.get(p.heap.LoadRef(t, field))
		p.nested(func() { p.assign(t, field, heap.Nil) })
		p.film.fieldCleared(held)
	}
	p.at, o.stage = outer, RemovingAssociations
}

// innermostDying returns the object whose death began last and has not ended, or nil.
func (p *play) innermostDying() *object {
	for n := len(p.dying); n > 0; n-- {
		if o := p.dying[n-1]; p.heap.IsLive(o.addr) {
			return o
		}
		p.dying = p.dying[:n-1]
	}
	return nil
}
