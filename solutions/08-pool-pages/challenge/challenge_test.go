package challenge_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	pages "github.com/letsbuild/letsbuild/solutions/08-pool-pages"
	challenge "github.com/letsbuild/letsbuild/solutions/08-pool-pages/challenge"
)

// sound is the chapter's own stack, as a challenge.Subject. Its objects are only
// numbers, so that a test can afford a great many.
type sound struct {
	*pages.Stack
	heap            *heap.Heap
	thread          *thread.Thread
	objects         map[heap.Addr]*object
	onRelease       func(obj heap.Addr)
	deallocsRunning int
}

type object struct {
	count   int
	dealloc func()
}

func newSound(t *thread.Thread) *sound {
	s := &sound{heap: heap.New(), thread: t, objects: map[heap.Addr]*object{}}
	s.Stack, s.onRelease = pages.NewStack(s.heap, t, s), s.release
	return s
}

func (s *sound) New(dealloc func()) heap.Addr {
	obj := heap.Addr(0x7000_0000 + 16*len(s.objects))
	s.objects[obj] = &object{1, dealloc}
	return obj
}

func (s *sound) find(obj heap.Addr) *object {
	if s.objects[obj] == nil {
		exercise.Failf("%v is no object that this Subject's New returned", obj)
	}
	return s.objects[obj]
}

func (s *sound) living(obj heap.Addr, verb string) *object {
	if s.Count(obj) == 0 {
		exercise.Failf("%v was %s after its death: each autorelease needs an owner to give up", obj, verb)
	}
	return s.find(obj)
}

func (s *sound) Count(obj heap.Addr) int { return s.find(obj).count }

func (s *sound) Retain(obj heap.Addr) heap.Addr {
	s.living(obj, "retained").count++
	return obj
}

// Release is what the stack calls.
func (s *sound) Release(_ *thread.Thread, obj heap.Addr) { s.onRelease(obj) }

func (s *sound) release(obj heap.Addr) {
	o := s.living(obj, "released")
	if o.count--; o.count == 0 && o.dealloc != nil {
		s.deallocsRunning++
		o.dealloc()
		s.deallocsRunning--
	}
}

// against returns the learner's test, run on the stacks that wrap makes.
func against(wrap func(*sound) challenge.Subject) func(*thread.Thread) {
	return func(t *thread.Thread) {
		challenge.BreakPools(func() challenge.Subject { return wrap(newSound(t)) })
	}
}

func Test8_A_BreakPools(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Advised("your test passes on sound pools",
		"These pools are sound. Either your test asks for more than a pool promises, or it gives up an owner that it does not have.",
		against(func(s *sound) challenge.Subject { return s }))
	ex.Exposes("it fails if coalescing does not stop at a boundary",
		"Every release still happens in the end, but one is late. Look between two pops.",
		against(func(s *sound) challenge.Subject { return crossesBoundaries{s} }))
	ex.Exposes("it fails if an entry's count can wrap round",
		"How many releases can one entry stand for? It takes one more than that.",
		against(func(s *sound) challenge.Subject { return countWraps{s} }))
	ex.Exposes("it fails if the placeholder means the hot page's first slot",
		"Only a stack's first pool has the placeholder, and the hot page is the cold one until that overflows. Repeats of one object will not fill it.",
		against(func(s *sound) challenge.Subject { return placeholderIsHot{s} }))
	ex.Exposes("it fails if a pop takes all its entries off before it releases any",
		"Only a dealloc can tell the difference. Which pool gets what it autoreleases?",
		against(func(s *sound) challenge.Subject { return releasesAfterwards{s} }))
	ex.Exposes("it fails if a pop loses what a dealloc adds on another page",
		"The page must overflow while a dealloc is running.",
		against(func(s *sound) challenge.Subject { return losesNewPages{s} }))
}
