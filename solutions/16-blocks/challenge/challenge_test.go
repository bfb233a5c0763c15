package challenge_test

import (
	"slices"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	blocks "github.com/letsbuild/letsbuild/solutions/16-blocks"
	challenge "github.com/letsbuild/letsbuild/solutions/16-blocks/challenge"
)

// sound is the chapter's own runtime, as a challenge.Subject.
type sound struct {
	*blocks.Runtime
	*heap.Heap
}

func newSound(t *thread.Thread) sound {
	h := heap.New()
	h.Quarantine()
	return sound{blocks.NewRuntime(t, h), h}
}

func (s sound) New(t *thread.Thread, name string) heap.Addr {
	return s.Label(s.Runtime.Alloc(t, s.Root), name)
}

func Test16_A_BreakCopy(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Race("your test passes on a sound runtime, and frees all that it makes",
		"This runtime is sound. End each frame, and release each object and each copy.", func(t *thread.Thread) {
			s := newSound(t)
			before := s.Live()
			challenge.BreakCopy(t, s)
			for _, a := range s.Live() {
				if !slices.Contains(before, a) && s.Peek(a+blocks.FlagsAt) != uint64(blocks.Global) {
					exercise.Failf("%s is still in use at the end", s.Name(a))
				}
			}
		})
	exposes := func(sentence, advice string, flawed func(sound) challenge.Subject) {
		ex.Exposes(sentence, advice, func(t *thread.Thread) { challenge.BreakCopy(t, flawed(newSound(t))) })
	}
	exposes("it fails on a copy that only retains a captured block",
		"A retain is enough for a heap block. For which kind is it not, and from what moment?",
		func(s sound) challenge.Subject { return retainsBlocks{s} })
	exposes("it fails on a copy that gives each block its own variable",
		"Nothing crashes, so you must object to a value. The frame shares with the newest copy: how many copies do you need?",
		func(s sound) challenge.Subject { return splitsVariables{s} })
	exposes("it fails on a copy that does not tell the frame",
		"The heap blocks all agree with one another. Who else can see the variable?",
		func(s sound) challenge.Subject { return leavesTheFrameBehind{s} })
	exposes("it fails on a copy that does not register a weak capture",
		"The bits are right for as long as the object lives, and wrong bits do no harm until they are loaded.",
		func(s sound) challenge.Subject { return copiesWeakBits{s} })
	exposes("it fails on a copy that can lose an owner",
		"It takes two threads, copying one heap block. And a count that is too low does harm only when it is used up.",
		func(s sound) challenge.Subject { return losesOwners{s} })
}
