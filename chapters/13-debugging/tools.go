package debugging

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import tagged "github.com/letsbuild/letsbuild/chapters/10-tagged-pointers"
// import assoc "github.com/letsbuild/letsbuild/chapters/11-associated-objects"

// ZombieClass describes the class that class's objects have after death. Its
// name is "_NSZombie_" and then class's. Whatever the runtime can ask a class
// about counting or weak references, this one answers by panicking with a
// ZombieError.
func ZombieClass(class *heap.Class) heap.Class {
	// Exercise 13.1: replace the next line with your code.
	panic(exercise.NotWritten("13.1"))
}

// Zombify is called in place of freeing obj. Afterwards obj is still allocated,
// and is a zombie with a raw isa. All the zombies of one class share one zombie
// class.
func (rt *Runtime) Zombify(t *thread.Thread, obj heap.Addr) {
	// Exercise 13.1: replace the next line with your code.
	panic(exercise.NotWritten("13.1"))
}

// CallSite returns the file and line of the innermost call on the stack whose
// file isProgram, however deep that is. If there is none, it returns the zero Site.
func CallSite() Site {
	// Exercise 13.2: replace the next line with your code.
	panic(exercise.NotWritten("13.2"))
}

// Recorder returns overrides under which an object is counted exactly as it
// would be without them, and its history gains an Event for each retain, release
// and autorelease, and for each weak load that gets the object. An event has the
// program's line, and comes before any event that it causes.
func (rt *Runtime) Recorder() *heap.Overrides {
	// Exercise 13.2: replace the next line with your code.
	panic(exercise.NotWritten("13.2"))
}

// References returns, in any order, a Reference for each count that obj holds on
// a real object, whether inside itself or not. Two claims on one object are two
// references. It changes no count.
func (rt *Runtime) References(t *thread.Thread, obj heap.Addr) []Reference {
	// Exercise 13.4: replace the next line with your code.
	panic(exercise.NotWritten("13.4"))
}

// Flood marks start, and every object that can be reached from it without
// entering one that is marked already. It returns those that it marked, start
// first. If start is marked already, it returns none.
//
// Chains may be 100,000 long, so neither this nor the functions below may
// recurse, and each takes time in proportion to the objects and edges.
func (g Graph) Flood(start int, marked []bool) []int {
	// Exercise 13.5: replace the next line with your code.
	panic(exercise.NotWritten("13.5"))
}

// Leaks returns, in any order, the leaks among the objects that cannot be
// reached from inUse. A Root is an object that nothing reaches, or the oldest
// of a group that all reach each other and that nothing else reaches. Each
// other leaked object is in the Holds of just one root, which reaches it.
func (g Graph) Leaks(inUse []int) []Leak {
	// Exercise 13.5: replace the next line with your code.
	panic(exercise.NotWritten("13.5"))
}

// FindCycle returns the edges of any one cycle, or nil if g has none. Each edge
// starts where the one before ended, the last ends where the first started, and
// no object is visited twice. An object that owns itself is a cycle of one edge.
func (g Graph) FindCycle() []Edge {
	// Exercise 13.6: replace the next line with your code.
	panic(exercise.NotWritten("13.6"))
}

// EdgeToWeaken returns the edge of a cycle that points at its oldest object.
func EdgeToWeaken(cycle []Edge) Edge {
	// Exercise 13.6: replace the next line with your code.
	panic(exercise.NotWritten("13.6"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
