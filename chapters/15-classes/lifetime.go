package classes

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import tagged "github.com/letsbuild/letsbuild/chapters/10-tagged-pointers"

// OverridesCounting reports whether the runtime must count c's instances by
// sending them messages. It may skip the messages only if each of the
// CountingSelectors would reach a method that is BuiltIn. The caller holds rt.lock.
func (c *Class) OverridesCounting() bool {
	// Exercise 15.6: replace the next line with your code.
	panic(exercise.NotWritten("15.6"))
}

// ReturnValue gives up the reference to ref that a function is returning, and
// returns ref, which may be any reference. accepted says that the caller will
// take it at once, with one of chapter 12's two functions for that.
//
// An accepted object reaches its caller with no message and no pool, whatever
// its class overrides, unless its isa says that it is dying. Any other is
// autoreleased.
func (rt *Runtime) ReturnValue(t *thread.Thread, ref heap.Addr, accepted bool) heap.Addr {
	// Exercise 15.6: replace the next line with your code.
	panic(exercise.NotWritten("15.6"))
}

// LastRelease is called when obj has lost its last owner. What happens then is
// up to obj's method for "dealloc": if that never reaches RootDealloc, obj leaks.
func (rt *Runtime) LastRelease(t *thread.Thread, obj heap.Addr) {
	// Exercise 15.7: replace the next line with your code.
	panic(exercise.NotWritten("15.7"))
}

// Destruct gives up all of obj's ivars, inherited ones included, through the
// CxxDestruct methods. Each runs exactly once, and a subclass's before its
// superclass's. Other threads may be calling Attach.
func (rt *Runtime) Destruct(t *thread.Thread, obj heap.Addr) {
	// Exercise 15.7: replace the next line with your code.
	panic(exercise.NotWritten("15.7"))
}

// DestroyIvars is the CxxDestruct method that a compiler writes for class.
// Afterwards obj's memory could be freed with no harm from any of class.Ivars.
// They end in the reverse of their order, and no dealloc that this sets off can
// find a dying object in a Strong one.
func (rt *Runtime) DestroyIvars(t *thread.Thread, class *Class, obj heap.Addr) {
	// Exercise 15.7: replace the next line with your code.
	panic(exercise.NotWritten("15.7"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
