package classes

import (
	"cmp"
	"fmt"
	"sync/atomic"

	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Shared is one word that threads share, as a thread.Word is, but of any type.
// Each Load and each Store is a step of its own.
type Shared[T comparable] struct {
	value  atomic.Pointer[T]
	name   string
	stores uint64 // counted only under the explorer
}

// Load returns the value, which at first is the zero T.
func (s *Shared[T]) Load(t *thread.Thread) T {
	if !t.Explored() {
		return s.Peek()
	}
	var value T
	t.Step(s, func() (uint64, uint64) {
		value = s.Peek()
		return s.stores, s.stores
	}, func() string { return s.describe("load(%s) = %v", value) })
	return value
}

// Store sets the value.
func (s *Shared[T]) Store(t *thread.Thread, value T) {
	if !t.Explored() {
		s.value.Store(&value)
		return
	}
	t.Step(s, func() (uint64, uint64) {
		s.value.Store(&value)
		s.stores++
		return s.stores - 1, s.stores
	}, func() string { return s.describe("store(%s, %v)", value) })
}

// Peek is Load for tests and figures. It takes no step.
func (s *Shared[T]) Peek() (value T) {
	if p := s.value.Load(); p != nil {
		value = *p
	}
	return value
}

func (s *Shared[T]) describe(format string, value T) string {
	name := cmp.Or(s.name, "the cache")
	if value == *new(T) {
		return fmt.Sprintf(format, name, "empty")
	}
	return fmt.Sprintf(format, name, value)
}
