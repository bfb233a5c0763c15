package challenge_test

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/scenario"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	counting "github.com/letsbuild/letsbuild/solutions/01-counting"
)

// A setter is a flawed StoreStrong, made from the parts of a sound runtime.
type setter func(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, field, value heap.Addr)

func releasesFirst(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, field, value heap.Addr) {
	rt.StoreStrong(t, field, heap.Nil)
	h.StoreRef(t, field, rt.Retain(t, value))
}

func skipsEqualValues(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, field, value heap.Addr) {
	if h.LoadRef(t, field) != value {
		releasesFirst(t, h, rt, field, value)
	}
}

func storesLast(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, field, value heap.Addr) {
	rt.Retain(t, value)
	rt.Release(t, h.LoadRef(t, field))
	h.StoreRef(t, field, value)
}

func withSetter(flawed setter) scenario.Player {
	return func(h *heap.Heap) scenario.Runtime {
		rt := counting.NewRuntime(h)
		player := rt.Playable()
		player.StoreStrong = func(t *thread.Thread, field, value heap.Addr) { flawed(t, h, rt, field, value) }
		return player
	}
}

// A releaser is a flawed Release. obj is not nil.
type releaser func(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, obj heap.Addr)

func neverStoresZero(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, obj heap.Addr) {
	if rt.Count(t, obj) != 1 {
		rt.Release(t, obj)
		return
	}
	h.ClassOf(t, obj).Finalize(t, obj)
	h.Free(t, obj)
}

func readsOneByte(t *thread.Thread, h *heap.Heap, rt *counting.Runtime, obj heap.Addr) {
	if uint8(rt.Count(t, obj)) == 1 {
		h.Store(t, counting.CountWord(obj), 1)
	}
	rt.Release(t, obj)
}

func withRelease(flawed releaser) scenario.Player {
	return func(h *heap.Heap) scenario.Runtime {
		rt := counting.NewRuntime(h)
		player := rt.Playable()
		release := func(t *thread.Thread, obj heap.Addr) {
			if obj != heap.Nil {
				flawed(t, h, rt, obj)
			}
		}
		player.Release = release
		// The extra owner makes the setter's release the flawed one too.
		player.StoreStrong = func(t *thread.Thread, field, value heap.Addr) {
			old := rt.Retain(t, h.LoadRef(t, field))
			rt.StoreStrong(t, field, value)
			release(t, old)
		}
		return player
	}
}
