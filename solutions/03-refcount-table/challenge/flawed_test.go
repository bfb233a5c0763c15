package challenge_test

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	refcount "github.com/letsbuild/letsbuild/solutions/03-refcount-table"
)

type lateWrite struct{ *refcount.Runtime }

func (rt lateWrite) Retain(t *thread.Thread, obj heap.Addr) heap.Addr {
	if obj != heap.Nil {
		rt.Table.Set(t, obj, rt.Count(t, obj)+1)
	}
	return obj
}

type earlyLook struct{ *refcount.Runtime }

func (rt earlyLook) Release(t *thread.Thread, obj heap.Addr) {
	if rt.Count(t, obj) == 1 {
		rt.Runtime.Release(t, obj)
	} else {
		rt.Table.Decrement(t, obj)
	}
}

type lockEach struct {
	*refcount.Runtime
	locks map[heap.Addr]*thread.Lock
}

func (rt lockEach) add(t *thread.Thread, obj heap.Addr, owners int) int {
	rt.locks[obj].Lock(t)
	defer rt.locks[obj].Unlock(t)
	count := rt.Table.Get(t, obj) + owners
	rt.Table.Set(t, obj, count)
	return count
}

func (rt lockEach) Retain(t *thread.Thread, obj heap.Addr) heap.Addr {
	if obj != heap.Nil {
		rt.add(t, obj, 1)
	}
	return obj
}

func (rt lockEach) Release(t *thread.Thread, obj heap.Addr) {
	if obj != heap.Nil && rt.add(t, obj, -1) == 0 {
		rt.Runtime.Release(t, obj)
	}
}
