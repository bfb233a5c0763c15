package arc

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
)

// Retain gives ref one more owner, as ref's class understands that, and
// returns ref.
//
// Here and in all that follows, a ref or a value is anything that a variable
// can hold, of any class. An obj is always a real object.
//
//letsbuild:exercise entry-points
func (rt *Runtime) Retain(t *thread.Thread, ref heap.Addr) heap.Addr {
	if !tagged.IsObject(ref) {
		return ref
	}
	if custom := rt.heap.OverridesOf(t, ref).Retain; custom != nil {
		custom(t, ref)
	} else {
		rt.Counts.Retain(t, ref)
	}
	return ref
}

// Release is the opposite of Retain.
//
//letsbuild:exercise entry-points
func (rt *Runtime) Release(t *thread.Thread, ref heap.Addr) {
	if !tagged.IsObject(ref) {
		return
	}
	if custom := rt.heap.OverridesOf(t, ref).Release; custom != nil {
		custom(t, ref)
	} else {
		rt.Counts.Release(t, ref)
	}
}

// StoreStrong assigns value to a strong variable, which is a word in the heap.
// Any dealloc that this sets off finds the variable already holding and owning
// value. An assignment that changes nothing is invisible even to an override.
//
//letsbuild:exercise store-strong
func (rt *Runtime) StoreStrong(t *thread.Thread, variable, value heap.Addr) {
	if old := rt.heap.LoadRef(t, variable); old != value {
		rt.heap.StoreRef(t, variable, rt.Retain(t, value))
		rt.Release(t, old)
	}
}

// AutoreleasePoolPush opens a pool on t and returns its token. Nothing that was
// autoreleased or parked before the call belongs to the new pool, and nothing is
// parked afterwards.
//
//letsbuild:exercise pools
func (rt *Runtime) AutoreleasePoolPush(t *thread.Thread) heap.Addr {
	s := rt.state(t)
	s.settle()
	return s.stack.Push()
}

// AutoreleasePoolPop ends the token's pool. When it returns, every release that
// t has put off since the push has been made, and nothing is parked. The supplied
// stack already sees to whatever a dealloc parks during a pop.
//
//letsbuild:exercise pools
func (rt *Runtime) AutoreleasePoolPop(t *thread.Thread, token heap.Addr) {
	s := rt.state(t)
	s.settle()
	s.stack.Pop(token)
}

// RootAutorelease is what autorelease means for a class that has no override,
// and what an override calls for the usual behaviour. Afterwards obj is the
// newest entry on t's stack, and nothing is parked. But if obj's isa shows that
// it is dying, the call has no effect. The caller holds no lock.
//
//letsbuild:exercise pools
func (rt *Runtime) RootAutorelease(t *thread.Thread, obj heap.Addr) {
	if !rt.Counts.Isa(t, obj).IsDying() {
		s := rt.state(t)
		s.settle()
		s.stack.Autorelease(obj)
	}
}

// Autorelease puts off one release of ref, as ref's class understands that,
// and returns ref.
//
//letsbuild:exercise pools
func (rt *Runtime) Autorelease(t *thread.Thread, ref heap.Addr) heap.Addr {
	if !tagged.IsObject(ref) {
		return ref
	}
	if custom := rt.heap.OverridesOf(t, ref).Autorelease; custom != nil {
		custom(t, ref)
	} else {
		rt.RootAutorelease(t, ref)
	}
	return ref
}

// RetainAutorelease returns ref, which the caller has only borrowed, made safe
// to use until the current pool ends.
//
//letsbuild:exercise pools
func (rt *Runtime) RetainAutorelease(t *thread.Thread, ref heap.Addr) heap.Addr {
	return rt.Autorelease(t, rt.Retain(t, ref))
}

// AutoreleaseReturnValue gives up the reference to ref that a function owns, as
// it returns ref. If Autorelease would simply have put ref on the stack, ref is
// parked instead. Anything else is treated just as Autorelease treats it.
//
//letsbuild:exercise hand-over
func (rt *Runtime) AutoreleaseReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	if !tagged.IsObject(ref) || rt.heap.OverridesOf(t, ref).Autorelease != nil || rt.Counts.Isa(t, ref).IsDying() {
		return rt.Autorelease(t, ref)
	}
	rt.Park(t, ref)
	return ref
}

// RetainAutoreleaseReturnValue is the same for a function that has only
// borrowed ref.
//
//letsbuild:exercise hand-over
func (rt *Runtime) RetainAutoreleaseReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	return rt.AutoreleaseReturnValue(t, rt.Retain(t, ref))
}

// RetainAutoreleasedReturnValue makes the caller an owner of ref, which a
// function has just returned, and returns ref. If the function offered the
// handshake, ref's count does not move and the pool never hears of it.
//
// The function may not have. Either way nothing is parked afterwards, and no
// release is lost.
//
//letsbuild:exercise take-over
func (rt *Runtime) RetainAutoreleasedReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	if !rt.take(t, ref) {
		rt.Retain(t, ref)
	}
	return ref
}

// UnsafeClaimAutoreleasedReturnValue is the same for a caller that does not want
// to own ref. A reference that was offered lasts no longer than this call, so
// the ref that it returns may be dead. Its dealloc finds nothing parked.
//
//letsbuild:exercise take-over
func (rt *Runtime) UnsafeClaimAutoreleasedReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	if rt.take(t, ref) {
		rt.Release(t, ref)
	}
	return ref
}

// take empties the parking place, and reports whether the caller now has the
// reference to ref that was in it.
func (rt *Runtime) take(t *thread.Thread, ref heap.Addr) bool {
	s := rt.state(t)
	if s.parked != ref {
		s.settle()
		return false
	}
	s.parked = heap.Nil
	return true
}

// IsTagged tells chapter 7's weak functions which references, nil aside, have
// no object behind them.
//
//letsbuild:exercise match-apple
func (o *weakObjects) IsTagged(ref heap.Addr) bool {
	return tagged.IsTagged(ref)
}

// Release is how the weak functions give up a reference that they have loaded.
// ref may be anything that a weak variable can hold, of any class.
//
//letsbuild:exercise match-apple
func (o *weakObjects) Release(t *thread.Thread, ref heap.Addr) {
	o.rt.Release(t, ref)
}

// Autorelease is how they put that off. It returns ref.
//
//letsbuild:exercise match-apple
func (o *weakObjects) Autorelease(t *thread.Thread, ref heap.Addr) heap.Addr {
	return o.rt.Autorelease(t, ref)
}
