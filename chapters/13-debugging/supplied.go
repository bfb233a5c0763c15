// Package debugging is chapter 13: tools that find the cause of a memory bug.
// They are for a program that uses one thread at a time.
package debugging

import (
	"fmt"
	"path"
	"strings"

	inline "github.com/letsbuild/letsbuild/chapters/09-inline-counts"
	arc "github.com/letsbuild/letsbuild/chapters/12-arc"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Tools says which of the two costly tools are switched on.
type Tools struct{ Zombies, History bool }

// A Runtime is chapter 12's, with room for the tools' notes.
type Runtime struct {
	*arc.Runtime
	Heap *heap.Heap

	tools     Tools
	layouts   map[*heap.Class][]Field
	zombies   map[*heap.Class]*heap.Class
	made      map[*heap.Class]int
	alive     map[heap.Addr]bool
	histories map[heap.Addr][]Event
}

// NewRuntime returns a runtime whose objects live in h, a checked heap.
func NewRuntime(h *heap.Heap, tools Tools) *Runtime {
	rt := &Runtime{
		Heap: h, tools: tools,
		layouts: map[*heap.Class][]Field{}, zombies: map[*heap.Class]*heap.Class{}, made: map[*heap.Class]int{},
		alive: map[heap.Addr]bool{}, histories: map[heap.Addr][]Event{},
	}
	free := func(t *thread.Thread, obj heap.Addr) {
		delete(rt.alive, obj)
		if tools.Zombies {
			rt.Zombify(t, obj)
		} else {
			h.Free(t, obj)
		}
	}
	rt.Runtime = arc.NewRuntimeWithHooks(h, inline.DeathHooks{Free: free})
	return rt
}

// A Field is one word of an object, after its isa.
type Field struct {
	Name string
	Weak bool
}

// Define returns a class whose objects have these fields. When one dies, its
// strong fields are released and its weak ones destroyed.
func (rt *Runtime) Define(name string, fields ...Field) *heap.Class {
	class := heap.Class{Name: name, Fields: len(fields)}
	class.Destruct = func(t *thread.Thread, obj heap.Addr) {
		for i, field := range fields {
			if field.Weak {
				rt.DestroyWeak(t, heap.Field(obj, i))
			} else {
				rt.StoreStrong(t, heap.Field(obj, i), heap.Nil)
			}
		}
	}
	if rt.tools.History {
		class.Custom = rt.Recorder()
	}
	defined := rt.Heap.Define(class)
	rt.layouts[defined] = fields
	return defined
}

// Layout returns the fields of obj's class, as they were given to Define.
func (rt *Runtime) Layout(t *thread.Thread, obj heap.Addr) []Field {
	return rt.layouts[rt.Heap.ClassOf(t, obj)]
}

// New returns a new object of class. Reports call the first Dog "dog", the
// second "dog2", and so on.
func (rt *Runtime) New(t *thread.Thread, class *heap.Class) heap.Addr {
	name := strings.ToLower(class.Name)
	if rt.made[class]++; rt.made[class] > 1 {
		name += fmt.Sprint(rt.made[class])
	}
	obj := rt.Heap.Label(rt.Runtime.New(t, class), name)
	rt.alive[obj] = true
	if rt.tools.History {
		rt.histories[obj] = []Event{{Born, CallSite()}}
	}
	return obj
}

// IsAlive reports whether obj is an object that has not died.
func (rt *Runtime) IsAlive(obj heap.Addr) bool { return rt.alive[obj] }

// Population returns how many objects are alive.
func (rt *Runtime) Population() int { return len(rt.alive) }

// zombieOf returns the one class that all of class's zombies share.
func (rt *Runtime) zombieOf(class *heap.Class) *heap.Class {
	if rt.zombies[class] == nil {
		rt.zombies[class] = rt.Heap.Define(ZombieClass(class))
	}
	return rt.zombies[class]
}

// A ZombieError is the panic with which a dead object answers.
type ZombieError struct {
	Class  string // the name of the class that it had in life
	Method string // the field of heap.Overrides that was called, such as "Release"
	Object heap.Addr
}

func (e ZombieError) Error() string {
	return fmt.Sprintf("%s was sent to the dead %s at %v", e.Method, e.Class, e.Object)
}

// An Op is something that happens to an object's count.
type Op string

// The operations that a history records.
const (
	Born         Op = "new"
	Retained     Op = "retain"
	Released     Op = "release"
	Autoreleased Op = "autorelease"
	WeakLoaded   Op = "weak load"
)

// An Event is one line of a history.
type Event struct {
	Op   Op
	Site Site
}

// A Site is a line of a program.
type Site struct {
	File string // the full path
	Line int
}

func (s Site) String() string { return fmt.Sprintf("%s:%d", path.Base(s.File), s.Line) }

// note adds an event to obj's history.
func (rt *Runtime) note(obj heap.Addr, op Op, site Site) {
	rt.histories[obj] = append(rt.histories[obj], Event{op, site})
}

// History returns what has happened to obj, oldest first. It outlives obj, until
// another object gets the address.
func (rt *Runtime) History(obj heap.Addr) []Event { return rt.histories[obj] }

// isProgram reports whether a source file belongs to the program being debugged,
// as opposed to the runtime or the tools.
func isProgram(file string) bool {
	file = path.Base(file)
	return file == "broken.go" || file == "mended.go" || strings.HasSuffix(file, "_test.go")
}
