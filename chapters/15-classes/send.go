package classes

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// MethodFor returns what class.Lookup would, and remembers it in class's own
// cache. If it is there already, MethodFor takes no lock.
//
// Otherwise rt.Initialize comes first, with rt.lock free, and nothing is cached
// unless that reports true. Other threads may be calling MethodFor or Attach.
func (rt *Runtime) MethodFor(t *thread.Thread, class *Class, sel Selector) *Method {
	// Exercise 15.4: replace the next line with your code.
	panic(exercise.NotWritten("15.4"))
}

// Dispatch returns the method that [self sel] runs, or nil if self is nil. If
// self has no such method, it panics with rt.unrecognized.
func (rt *Runtime) Dispatch(t *thread.Thread, self heap.Addr, sel Selector) *Method {
	// Exercise 15.4: replace the next line with your code.
	panic(exercise.NotWritten("15.4"))
}

// DispatchSuper is Dispatch for [super sel], in a method of the class writtenIn,
// which has a superclass. self may belong to any subclass of writtenIn.
func (rt *Runtime) DispatchSuper(t *thread.Thread, self heap.Addr, writtenIn *Class, sel Selector) *Method {
	// Exercise 15.4: replace the next line with your code.
	panic(exercise.NotWritten("15.4"))
}

// Attach adds a category's methods to class, which may be a metaclass. Once it
// has returned, no class on any thread goes by an answer that it remembered from
// before, if the category could have changed that answer. See Class.Forget.
func (rt *Runtime) Attach(t *thread.Thread, class *Class, category MethodList) {
	// Exercise 15.5: replace the next line with your code.
	panic(exercise.NotWritten("15.5"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
