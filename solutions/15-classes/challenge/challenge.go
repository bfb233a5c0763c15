package challenge

import (
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
)

// NewInitializer returns an Initializer that greets classes with greet. Of a
// class it may use only Name and Super. The explorer must see every wait, so
// wait with a thread.Lock, or with a loop that calls t.Yield.
//
//letsbuild:exercise initialize
func NewInitializer(greet Greeter) Initializer { return &initializer{greet: greet} }

type initializer struct {
	greet  Greeter
	states sync.Map // from *classes.Class to *state
}

type state struct {
	lock    thread.Lock // held throughout the greeting, so that others wait
	greeted bool
}

func (in *initializer) Ensure(t *thread.Thread, class *classes.Class) bool {
	// The superclass comes before our lock: its greeting may need this class.
	finished := class.Super == nil || in.Ensure(t, class.Super)
	found, _ := in.states.LoadOrStore(class, &state{lock: thread.Lock{Name: class.Name + "'s lock"}})
	s := found.(*state)
	if s.lock.HeldBy(t) {
		return false
	}
	s.lock.Lock(t)
	defer s.lock.Unlock(t)
	if !s.greeted {
		s.greeted = true
		in.greet(t, class)
	}
	return finished
}
