package classes

import (
	"slices"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
)

// OverridesCounting reports whether the runtime must count c's instances by
// sending them messages. It may skip the messages only if each of the
// CountingSelectors would reach a method that is BuiltIn. The caller holds rt.lock.
//
//letsbuild:exercise custom-counting
func (c *Class) OverridesCounting() bool {
	return slices.ContainsFunc(CountingSelectors(), func(sel Selector) bool {
		m := c.Lookup(sel)
		return m == nil || !m.BuiltIn
	})
}

// ReturnValue gives up the reference to ref that a function is returning, and
// returns ref, which may be any reference. accepted says that the caller will
// take it at once, with one of chapter 12's two functions for that.
//
// An accepted object reaches its caller with no message and no pool, whatever
// its class overrides, unless its isa says that it is dying. Any other is
// autoreleased.
//
//letsbuild:exercise custom-counting
func (rt *Runtime) ReturnValue(t *thread.Thread, ref heap.Addr, accepted bool) heap.Addr {
	if !accepted || !tagged.IsObject(ref) || rt.Counts.Isa(t, ref).IsDying() {
		return rt.Autorelease(t, ref)
	}
	rt.Park(t, ref)
	return ref
}

// LastRelease is called when obj has lost its last owner. What happens then is
// up to obj's method for "dealloc": if that never reaches RootDealloc, obj leaks.
//
//letsbuild:exercise dealloc-message
func (rt *Runtime) LastRelease(t *thread.Thread, obj heap.Addr) {
	rt.Send(t, obj, "dealloc")
}

// Destruct gives up all of obj's ivars, inherited ones included, through the
// CxxDestruct methods. Each runs exactly once, and a subclass's before its
// superclass's. Other threads may be calling Attach.
//
//letsbuild:exercise dealloc-message
func (rt *Runtime) Destruct(t *thread.Thread, obj heap.Addr) {
	for class := rt.ClassOf(t, obj); class != nil; class = class.Super {
		// A message would not do: a class with no such method would inherit one.
		rt.lock.Lock(t)
		m := class.Own(CxxDestruct)
		rt.lock.Unlock(t)
		if m != nil {
			m.IMP(t, obj)
		}
	}
}

// DestroyIvars is the CxxDestruct method that a compiler writes for class.
// Afterwards obj's memory could be freed with no harm from any of class.Ivars.
// They end in the reverse of their order, and no dealloc that this sets off can
// find a dying object in a Strong one.
//
//letsbuild:exercise dealloc-message
func (rt *Runtime) DestroyIvars(t *thread.Thread, class *Class, obj heap.Addr) {
	for _, ivar := range slices.Backward(class.Ivars) {
		switch ivar.Ownership {
		case Strong:
			rt.StoreStrong(t, ivar.In(obj), heap.Nil)
		case Weak:
			rt.DestroyWeak(t, ivar.In(obj))
		}
	}
}
