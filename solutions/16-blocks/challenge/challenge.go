package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	blocks "github.com/letsbuild/letsbuild/solutions/16-blocks"
)

// BreakCopy is a test of s.CopyBlock, which the explorer runs in every order. On
// a sound runtime no schedule may fail, or leave any memory in use. Some schedule
// must fail if a copy:
//
//   - only retains a block that it captures,
//   - gives each heap block a __block variable of its own,
//   - moves a __block variable, and does not tell the frame,
//   - copies a weak capture's bits, and no more, or
//   - adds a heap block's owner with a load and then a store.
//
// A schedule fails by a misuse of memory, or your call of exercise.Failf.
//
//letsbuild:exercise break-copy
func BreakCopy(t *thread.Thread, s Subject) {
	frame, dog := s.NewFrame(t), s.New(t, "dog")
	n := frame.Variable(blocks.Value{Name: "n", Kind: blocks.Plain})
	inner := frame.Literal("inner", func(t *thread.Thread, captured []heap.Addr) {
		value := s.ValueOf(t, s.LoadRef(t, captured[0]))
		s.StoreRef(t, value, s.LoadRef(t, value)+1)
		s.Release(t, s.LoadWeakRetained(t, captured[1]))
	}, blocks.Value{Name: "n", Kind: blocks.Variable, Word: n}, blocks.Value{Name: "weakDog", Kind: blocks.Weak, Word: dog})
	outer := s.CopyBlock(t, frame.Literal("outer", func(t *thread.Thread, captured []heap.Addr) {
		s.Call(t, s.LoadRef(t, captured[0]))
	}, blocks.Value{Name: "inner", Kind: blocks.Block, Word: inner}))

	// Only values show that a variable has been split in two.
	first, second := s.CopyBlock(t, inner), s.CopyBlock(t, inner)
	s.Call(t, first)
	s.Call(t, second)
	if got := s.LoadRef(t, s.ValueOf(t, n)); got != 2 {
		exercise.Failf("two blocks have each added 1 to n, and the frame sees %d", uint64(got))
	}

	// Whatever was wrongly borrowed is gone before it is used.
	frame.End()
	s.Release(t, dog)
	s.Call(t, outer)

	// If an owner is lost, the last of these releases finds freed memory.
	again := func(t *thread.Thread) { s.CopyBlock(t, first) }
	t.Parallel(again, again)
	for _, block := range []heap.Addr{first, first, first, second, outer} {
		s.ReleaseBlock(t, block)
	}
}
