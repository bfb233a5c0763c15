//go:build cgo && unix

package main

import (
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// A monitor is the recursive lock behind @synchronized(obj). That is no part of
// memory management, but clang emits it for a program with no classes.
type monitor struct {
	owner *caller
	depth int
}

var (
	monitors        = map[heap.Addr]monitor{}
	monitorsChanged = sync.NewCond(new(sync.Mutex))
)

// notOwningThread is objc4's OBJC_SYNC_NOT_OWNING_THREAD_ERROR, which is -1.
const notOwningThread = ^heap.Nil

func init() {
	exportVoid("objc_sync_enter", enterMonitor)
	export("objc_sync_exit", exitMonitor)
}

func enterMonitor(c *caller, a *arguments) {
	obj := a[0]
	monitorsChanged.L.Lock()
	defer monitorsChanged.L.Unlock()
	for monitors[obj].depth > 0 && monitors[obj].owner != c {
		monitorsChanged.Wait()
	}
	if obj != heap.Nil {
		monitors[obj] = monitor{c, monitors[obj].depth + 1}
	}
}

func exitMonitor(c *caller, a *arguments) heap.Addr {
	obj := a[0]
	monitorsChanged.L.Lock()
	defer monitorsChanged.L.Unlock()
	switch m := monitors[obj]; {
	case obj == heap.Nil:
	case m.owner != c:
		return notOwningThread
	case m.depth > 1:
		monitors[obj] = monitor{c, m.depth - 1}
	default:
		delete(monitors, obj)
		monitorsChanged.Broadcast()
	}
	return 0
}
