package thread

import "slices"

// A Local is a variable of which each thread has its own copy, starting as the
// zero T. It must not be copied after first use.
type Local[T any] struct {
	// SetUp, if set, is called on each thread's copy before its first use.
	SetUp func(t *Thread, value *T)

	key byte // its address identifies the Local
}

type local struct {
	key   *byte
	value any
}

// Get returns t's copy of the variable.
func (l *Local[T]) Get(t *Thread) *T { return l.get(t, (*Local[T]).find) }

// get takes its slow path as an argument, so that it is inlined: the compiler
// counts a call to an argument as a small part of the cost of any other. Even
// with a profile, the plain form takes a dozen more instructions.
func (l *Local[T]) get(t *Thread, find func(*Local[T], *Thread)) *T {
	if t.recent.key != &l.key {
		find(l, t)
	}
	return t.recent.value.(*T)
}

func (l *Local[T]) find(t *Thread) {
	for _, t.recent = range t.locals {
		if t.recent.key == &l.key {
			if t.guardID != t.id {
				t.touchLocal()
			}
			return
		}
	}
	value := new(T)
	if l.SetUp != nil {
		l.SetUp(t, value)
	}
	t.recent = local{&l.key, value}
	t.locals = append(t.locals, t.recent)
	if t.guardID != t.id {
		t.touchLocal()
	}
}

// touchLocal is for a recorded thread, whose every Get must take the slow path.
func (t *Thread) touchLocal() {
	t.Touch()
	t.recent.key = nil
}

// Forget drops t's copy, so that the next Get makes a new one.
func (l *Local[T]) Forget(t *Thread) {
	t.locals, t.recent = slices.DeleteFunc(t.locals, func(v local) bool { return v.key == &l.key }), local{}
}
