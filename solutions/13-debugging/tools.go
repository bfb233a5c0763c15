package debugging

import (
	"maps"
	"runtime"
	"slices"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
	assoc "github.com/letsbuild/letsbuild/solutions/11-associated-objects"
)

// ZombieClass describes the class that class's objects have after death. Its
// name is "_NSZombie_" and then class's. Whatever the runtime can ask a class
// about counting or weak references, this one answers by panicking with a
// ZombieError.
//
//letsbuild:exercise zombies
func ZombieClass(class *heap.Class) heap.Class {
	trap := func(method string) heap.Method {
		return func(_ *thread.Thread, obj heap.Addr) { panic(ZombieError{class.Name, method, obj}) }
	}
	return heap.Class{Name: "_NSZombie_" + class.Name, Custom: &heap.Overrides{
		Retain:              trap("Retain"),
		Release:             trap("Release"),
		Autorelease:         trap("Autorelease"),
		RetainCount:         answering[int](trap("RetainCount")),
		AllowsWeakReference: answering[bool](trap("AllowsWeakReference")),
		RetainWeakReference: answering[bool](trap("RetainWeakReference")),
	}}
}

// answering gives a trap the shape of a method with a result.
func answering[T any](trap heap.Method) func(*thread.Thread, heap.Addr) T {
	return func(t *thread.Thread, obj heap.Addr) (never T) {
		trap(t, obj)
		return never
	}
}

// Zombify is called in place of freeing obj. Afterwards obj is still allocated,
// and is a zombie with a raw isa. All the zombies of one class share one zombie
// class.
//
//letsbuild:exercise zombies
func (rt *Runtime) Zombify(t *thread.Thread, obj heap.Addr) {
	zombie := rt.zombieOf(rt.Heap.ClassOf(t, obj))
	rt.Heap.Store(t, obj, uint64(zombie.Addr()))
}

// CallSite returns the file and line of the innermost call on the stack whose
// file isProgram, however deep that is. If there is none, it returns the zero Site.
//
//letsbuild:exercise history
func CallSite() Site {
	for skip := 0; ; skip++ {
		_, file, line, ok := runtime.Caller(skip)
		if !ok || isProgram(file) {
			return Site{file, line}
		}
	}
}

// Recorder returns overrides under which an object is counted exactly as it
// would be without them, and its history gains an Event for each retain, release
// and autorelease, and for each weak load that gets the object. An event has the
// program's line, and comes before any event that it causes.
//
//letsbuild:exercise history
func (rt *Runtime) Recorder() *heap.Overrides {
	noting := func(op Op, root heap.Method) heap.Method {
		return func(t *thread.Thread, obj heap.Addr) {
			rt.note(obj, op, CallSite()) // first, since a release may lead to others
			root(t, obj)
		}
	}
	return &heap.Overrides{
		Retain:      noting(Retained, rt.Counts.Retain),
		Release:     noting(Released, rt.Counts.Release),
		Autorelease: noting(Autoreleased, rt.RootAutorelease),
		RetainWeakReference: func(t *thread.Thread, obj heap.Addr) bool {
			retained := rt.Counts.TryRetain(t, obj)
			if retained {
				rt.note(obj, WeakLoaded, CallSite())
			}
			return retained
		},
	}
}

// References returns, in any order, a Reference for each count that obj holds on
// a real object, whether inside itself or not. Two claims on one object are two
// references. It changes no count.
//
//letsbuild:exercise references
func (rt *Runtime) References(t *thread.Thread, obj heap.Addr) []Reference {
	var refs []Reference
	for i, field := range rt.Layout(t, obj) {
		if !field.Weak {
			refs = append(refs, Reference{rt.Heap.LoadRef(t, heap.Field(obj, i)), field.Name})
		}
	}
	associations := rt.Associations.Of(t, obj)
	// Any order would be right, but a fixed one makes a report repeatable.
	for _, key := range slices.Sorted(maps.Keys(associations)) {
		if a := associations[key]; a.Policy != assoc.Assign {
			refs = append(refs, Reference{a.Value, ViaAssociation})
		}
	}
	return slices.DeleteFunc(refs, func(ref Reference) bool { return !tagged.IsObject(ref.To) })
}

// Flood marks start, and every object that can be reached from it without
// entering one that is marked already. It returns those that it marked, start
// first. If start is marked already, it returns none.
//
// Chains may be 100,000 long, so neither this nor the functions below may
// recurse, and each takes time in proportion to the objects and edges.
//
//letsbuild:exercise leaks
func (g Graph) Flood(start int, marked []bool) []int {
	if marked[start] {
		return nil
	}
	marked[start] = true
	reached := []int{start}
	for i := 0; i < len(reached); i++ { // the result is its own queue
		for _, e := range g.Edges[reached[i]] {
			if !marked[e.To] {
				marked[e.To] = true
				reached = append(reached, e.To)
			}
		}
	}
	return reached
}

// Leaks returns, in any order, the leaks among the objects that cannot be
// reached from inUse. A Root is an object that nothing reaches, or the oldest
// of a group that all reach each other and that nothing else reaches. Each
// other leaked object is in the Holds of just one root, which reaches it.
//
//letsbuild:exercise leaks
func (g Graph) Leaks(inUse []int) []Leak {
	wanted := make([]bool, len(g.Objects))
	for _, obj := range inUse {
		g.Flood(obj, wanted)
	}
	var suspects []int
	marked := slices.Clone(wanted)
	for obj := range g.Objects {
		if len(g.Flood(obj, marked)) > 0 {
			suspects = append(suspects, obj)
		}
	}
	// No suspect reaches a later one, so going backwards clears those that are only held.
	var leaks []Leak
	for _, obj := range slices.Backward(suspects) {
		if reached := g.Flood(obj, wanted); len(reached) > 0 {
			leaks = append(leaks, Leak{Root: obj, Holds: reached[1:]})
		}
	}
	return leaks
}

// FindCycle returns the edges of any one cycle, or nil if g has none. Each edge
// starts where the one before ended, the last ends where the first started, and
// no object is visited twice. An object that owns itself is a cycle of one edge.
//
//letsbuild:exercise cycles
func (g Graph) FindCycle() []Edge {
	onPath := make([]bool, len(g.Objects))
	tried := make([]int, len(g.Objects)) // how many of each object's edges
	for at := range g.Objects {
		var path []Edge
		for len(path) > 0 || tried[at] < len(g.Edges[at]) {
			if tried[at] == len(g.Edges[at]) { // a dead end, so step back
				onPath[at] = false
				at, path = path[len(path)-1].From, path[:len(path)-1]
				continue
			}
			next := g.Edges[at][tried[at]]
			tried[at]++
			onPath[at] = true
			at, path = next.To, append(path, next)
			if onPath[at] {
				return path[slices.IndexFunc(path, func(e Edge) bool { return e.From == at }):]
			}
		}
		onPath[at] = false
	}
	return nil
}

// EdgeToWeaken returns the edge of a cycle that points at its oldest object.
//
//letsbuild:exercise cycles
func EdgeToWeaken(cycle []Edge) Edge {
	return slices.MinFunc(cycle, func(a, b Edge) int { return a.To - b.To })
}
