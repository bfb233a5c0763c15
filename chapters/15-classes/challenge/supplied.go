// Package challenge is chapter 15's challenge: a class's first message.
package challenge

import (
	classes "github.com/letsbuild/letsbuild/chapters/15-classes"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Greeter runs a class's +initialize, which may call Ensure for any class.
type Greeter func(t *thread.Thread, class *classes.Class)

// An Initializer remembers which classes have been greeted. Threads may share it.
type Initializer interface {
	// Ensure returns once class and its superclasses have each been greeted,
	// exactly once, and no greeting has begun before its superclass's has.
	//
	// It waits for any of those greetings that another thread is running, and for
	// no other greeting. It cannot wait for one that t itself is inside: it then
	// reports false, and otherwise true.
	Ensure(t *thread.Thread, class *classes.Class) (finished bool)
}
