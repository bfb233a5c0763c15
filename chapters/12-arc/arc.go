package arc

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import tagged "github.com/letsbuild/letsbuild/chapters/10-tagged-pointers"

// Retain gives ref one more owner, as ref's class understands that, and
// returns ref.
//
// Here and in all that follows, a ref or a value is anything that a variable
// can hold, of any class. An obj is always a real object.
func (rt *Runtime) Retain(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.1: replace the next line with your code.
	panic(exercise.NotWritten("12.1"))
}

// Release is the opposite of Retain.
func (rt *Runtime) Release(t *thread.Thread, ref heap.Addr) {
	// Exercise 12.1: replace the next line with your code.
	panic(exercise.NotWritten("12.1"))
}

// StoreStrong assigns value to a strong variable, which is a word in the heap.
// Any dealloc that this sets off finds the variable already holding and owning
// value. An assignment that changes nothing is invisible even to an override.
func (rt *Runtime) StoreStrong(t *thread.Thread, variable, value heap.Addr) {
	// Exercise 12.2: replace the next line with your code.
	panic(exercise.NotWritten("12.2"))
}

// AutoreleasePoolPush opens a pool on t and returns its token. Nothing that was
// autoreleased or parked before the call belongs to the new pool, and nothing is
// parked afterwards.
func (rt *Runtime) AutoreleasePoolPush(t *thread.Thread) heap.Addr {
	// Exercise 12.3: replace the next line with your code.
	panic(exercise.NotWritten("12.3"))
}

// AutoreleasePoolPop ends the token's pool. When it returns, every release that
// t has put off since the push has been made, and nothing is parked. The supplied
// stack already sees to whatever a dealloc parks during a pop.
func (rt *Runtime) AutoreleasePoolPop(t *thread.Thread, token heap.Addr) {
	// Exercise 12.3: replace the next line with your code.
	panic(exercise.NotWritten("12.3"))
}

// RootAutorelease is what autorelease means for a class that has no override,
// and what an override calls for the usual behaviour. Afterwards obj is the
// newest entry on t's stack, and nothing is parked. But if obj's isa shows that
// it is dying, the call has no effect. The caller holds no lock.
func (rt *Runtime) RootAutorelease(t *thread.Thread, obj heap.Addr) {
	// Exercise 12.3: replace the next line with your code.
	panic(exercise.NotWritten("12.3"))
}

// Autorelease puts off one release of ref, as ref's class understands that,
// and returns ref.
func (rt *Runtime) Autorelease(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.3: replace the next line with your code.
	panic(exercise.NotWritten("12.3"))
}

// RetainAutorelease returns ref, which the caller has only borrowed, made safe
// to use until the current pool ends.
func (rt *Runtime) RetainAutorelease(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.3: replace the next line with your code.
	panic(exercise.NotWritten("12.3"))
}

// AutoreleaseReturnValue gives up the reference to ref that a function owns, as
// it returns ref. If Autorelease would simply have put ref on the stack, ref is
// parked instead. Anything else is treated just as Autorelease treats it.
func (rt *Runtime) AutoreleaseReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.4: replace the next line with your code.
	panic(exercise.NotWritten("12.4"))
}

// RetainAutoreleaseReturnValue is the same for a function that has only
// borrowed ref.
func (rt *Runtime) RetainAutoreleaseReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.4: replace the next line with your code.
	panic(exercise.NotWritten("12.4"))
}

// RetainAutoreleasedReturnValue makes the caller an owner of ref, which a
// function has just returned, and returns ref. If the function offered the
// handshake, ref's count does not move and the pool never hears of it.
//
// The function may not have. Either way nothing is parked afterwards, and no
// release is lost.
func (rt *Runtime) RetainAutoreleasedReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.5: replace the next line with your code.
	panic(exercise.NotWritten("12.5"))
}

// UnsafeClaimAutoreleasedReturnValue is the same for a caller that does not want
// to own ref. A reference that was offered lasts no longer than this call, so
// the ref that it returns may be dead. Its dealloc finds nothing parked.
func (rt *Runtime) UnsafeClaimAutoreleasedReturnValue(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.5: replace the next line with your code.
	panic(exercise.NotWritten("12.5"))
}

// IsTagged tells chapter 7's weak functions which references, nil aside, have
// no object behind them.
func (o *weakObjects) IsTagged(ref heap.Addr) bool {
	// Exercise 12.6: replace the next line with your code.
	panic(exercise.NotWritten("12.6"))
}

// Release is how the weak functions give up a reference that they have loaded.
// ref may be anything that a weak variable can hold, of any class.
func (o *weakObjects) Release(t *thread.Thread, ref heap.Addr) {
	// Exercise 12.6: replace the next line with your code.
	panic(exercise.NotWritten("12.6"))
}

// Autorelease is how they put that off. It returns ref.
func (o *weakObjects) Autorelease(t *thread.Thread, ref heap.Addr) heap.Addr {
	// Exercise 12.6: replace the next line with your code.
	panic(exercise.NotWritten("12.6"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
