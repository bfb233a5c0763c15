//go:build cgo && unix

package main

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	arc "github.com/letsbuild/letsbuild/solutions/12-arc"
)

// These three mirror the structs in ../support/bridge.h.
type (
	call struct {
		entry    *nativeEntry
		thread   *nativeThread
		accepted heap.Addr // not 0 if the caller will take the result by handshake
		args     arguments
	}
	nativeEntry struct {
		name  heap.Addr
		known atomic.Uintptr // an *entry, once it has been looked up
	}
	nativeThread struct {
		caller   heap.Addr // a *caller, or nil before the thread's first call
		site     heap.Addr // where the program's latest call will return to
		isMain   heap.Addr
		untraced heap.Addr // not 0 if there is a caller, and no trace
	}
)

// arguments are the registers of a C call. Those past the last argument hold
// garbage, as do the high bits of a narrow one.
type arguments [6]heap.Addr

// An entry is the Go half of one C function.
type entry struct {
	name string
	work func(c *caller, a *arguments) heap.Addr
	// subject gives the rest of the call's line in a trace. If it is nil there is no line.
	subject func(c *caller, a *arguments, result heap.Addr) string
	// argument is the one that a trace names if the call fails, or -1.
	argument int
}

var entries = map[string]*entry{}

// export gives the C function of that name its work.
func export(name string, work func(c *caller, a *arguments) heap.Addr) *entry {
	entries[name] = &entry{name: name, work: work, argument: -1}
	return entries[name]
}

// exportVoid is export for a function with no result.
func exportVoid(name string, work func(c *caller, a *arguments)) *entry {
	return export(name, func(c *caller, a *arguments) heap.Addr {
		work(c, a)
		return heap.Nil
	})
}

func serve(k *call) (result heap.Addr) {
	e := at[entry](heap.Addr(k.entry.known.Load()))
	if e == nil {
		e = entries[constantText(k.entry.name)]
		k.entry.known.Store(uintptr(addressOf(e)))
	}
	c := at[caller](k.thread.caller)
	if c == nil {
		c = newCaller(k.thread)
	}
	c.call = k
	cause := thread.Catch(func() {
		if tracing {
			result = c.trace(e, &k.args)
		} else {
			result = e.work(c, &k.args)
		}
	})
	if cause != nil {
		c.stop(e.name, cause)
	}
	return result
}

// A caller is one C thread.
type caller struct {
	*thread.Thread
	native *nativeThread
	call   *call // the latest to begin, so read it before running any method
	tracer
}

var (
	callers sync.Map     // from *thread.Thread; it also keeps alive what C points at
	started atomic.Int64 // threads other than the main one
)

func newCaller(native *nativeThread) *caller {
	name := "main"
	if native.isMain == 0 {
		name = fmt.Sprint("thread ", started.Add(1))
	}
	debug.SetPanicOnFault(true) // so that a wild pointer from C gets a message
	c := &caller{Thread: thread.New(name), native: native}
	callers.Store(c.Thread, c)
	native.caller, native.untraced = addressOf(c), truth(!tracing)
	return c
}

func callerOf(t *thread.Thread) *caller {
	c, _ := callers.Load(t)
	return c.(*caller)
}

var (
	memory *heap.Heap
	rt     *arc.Runtime
	// newRuntime is replaced in a build that has classes.
	newRuntime = func(*thread.Thread) *arc.Runtime { return arc.NewRuntime(memory) }
)

func init() {
	// The runtime is made here, and not by Go's own start-up, so that an
	// exercise which is not written yet gets a message like any other stop.
	exportVoid("letsbuild_start", func(c *caller, a *arguments) {
		loadedAt, memory = a[0], newHeap()
		rt = newRuntime(c.Thread)
	}).name = "its start-up"
	exportVoid("letsbuild_thread_exit", func(c *caller, _ *arguments) {
		c.Exit()
		callers.Delete(c.Thread)
		c.native.caller, c.native.untraced = heap.Nil, 0
	}).name = "a thread's exit"
}

func truth(yes bool) heap.Addr {
	if yes {
		return 1
	}
	return 0
}
