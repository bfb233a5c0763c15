package classes

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// MethodFor returns what class.Lookup would, and keeps the chapter's three rules
// of the cache. Asked again, it finds the method in class's own cache, and takes
// no lock. Other threads may be calling MethodFor or Attach.
//
// This may be the class's first message: see rt.Initialize, which runs a method.
//
//letsbuild:exercise dispatch
func (rt *Runtime) MethodFor(t *thread.Thread, class *Class, sel Selector) *Method {
	if m := class.Cache.Get(t, sel); m != nil {
		return m
	}
	initialized := rt.Initialize(t, class)
	// One holding covers both steps. If a category arrived between them, we would
	// cache the method that it had just hidden.
	rt.lock.Lock(t)
	defer rt.lock.Unlock(t)
	m := class.Lookup(sel)
	if m != nil && initialized {
		class.Cache.Insert(t, m)
	}
	return m
}

// Dispatch returns the method that [self sel] runs, or nil if self is nil. If
// self has no such method, it panics with rt.unrecognized.
//
//letsbuild:exercise dispatch
func (rt *Runtime) Dispatch(t *thread.Thread, self heap.Addr, sel Selector) *Method {
	if self == heap.Nil {
		return nil
	}
	return rt.mustFind(t, self, rt.ClassOf(t, self), sel)
}

// DispatchSuper is Dispatch for [super sel], in a method of the class writtenIn,
// which has a superclass. self may belong to any subclass of writtenIn.
//
//letsbuild:exercise dispatch
func (rt *Runtime) DispatchSuper(t *thread.Thread, self heap.Addr, writtenIn *Class, sel Selector) *Method {
	if self == heap.Nil {
		return nil
	}
	return rt.mustFind(t, self, writtenIn.Super, sel)
}

func (rt *Runtime) mustFind(t *thread.Thread, self heap.Addr, start *Class, sel Selector) *Method {
	m := rt.MethodFor(t, start, sel)
	if m == nil {
		panic(rt.unrecognized(t, self, sel))
	}
	return m
}

// Attach adds a category's methods to class, which may be a metaclass. Other
// threads may be sending messages. Once it has returned, no class goes by a
// remembered answer that the category has made wrong.
//
//letsbuild:exercise categories
func (rt *Runtime) Attach(t *thread.Thread, class *Class, category MethodList) {
	rt.lock.Lock(t)
	defer rt.lock.Unlock(t)
	class.Lists = append(class.Lists, category)
	forgetBelow(t, class)
}

// An inherited method is cached in the class that received the message.
func forgetBelow(t *thread.Thread, class *Class) {
	class.Forget(t)
	for _, subclass := range class.Subclasses {
		forgetBelow(t, subclass)
	}
}
