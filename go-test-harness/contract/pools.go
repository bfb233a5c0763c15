package contract

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/scenario"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Pools adds the cases that autorelease pools must pass.
func Pools(ex *exercise.Exercise, player scenario.Player) {
	poolOrder(ex, player)
	poolDeallocs(ex, player)
}

func poolOrder(ex *exercise.Exercise, player scenario.Player) {
	ex.Case("each autorelease is one release, when the pool ends", func(t *thread.Thread) {
		rt, cast := start(player)
		pool := rt.Push(t)
		a := rt.Retain(t, rt.Retain(t, cast.New(t, "A")))
		exercise.Equal(rt.Autorelease(t, a), a, "the result of Autorelease(A)")
		exercise.Equal(rt.Autorelease(t, heap.Nil), heap.Nil, "the result of Autorelease(nil)")
		rt.Autorelease(t, a)
		exercise.Equal(rt.Count(t, a), 3, "before the pool ends, A's count")
		rt.Pop(t, pool)
		exercise.Equal(rt.Count(t, a), 1, "once the pool has ended, A's count")
	})
	ex.Case("the newest object goes first", func(t *thread.Thread) {
		rt, cast := start(player)
		pool := rt.Push(t)
		for _, name := range []string{"first", "second", "third"} {
			rt.Autorelease(t, cast.New(t, name))
		}
		rt.Pop(t, pool)
		cast.WantDeaths("once the pool has ended", "third", "second", "first")
	})
	ex.Case("ending an inner pool leaves the outer one in use", func(t *thread.Thread) {
		rt, cast := start(player)
		outer := rt.Push(t)
		rt.Autorelease(t, cast.New(t, "before"))
		inner := rt.Push(t)
		rt.Autorelease(t, cast.New(t, "inside"))
		rt.Pop(t, inner)
		cast.WantDeaths("once the inner pool has ended", "inside")
		rt.Autorelease(t, cast.New(t, "after"))
		rt.Pop(t, outer)
		cast.WantDeaths("once both pools have ended", "inside", "after", "before")
	})
	ex.Case("pools left open inside a pool end first", func(t *thread.Thread) {
		rt, cast := start(player)
		var pools []any
		for _, name := range []string{"below", "outer", "middle", "inner"} {
			pools = append(pools, rt.Push(t))
			rt.Autorelease(t, cast.New(t, name))
		}
		rt.Pop(t, pools[1])
		cast.WantDeaths("once the outer pool has ended", "inner", "middle", "outer")
	})
	ex.Case("each thread has its own pools", func(t *thread.Thread) {
		rt, cast := start(player)
		other := thread.New("other")
		mine, theirs := rt.Push(t), rt.Push(other)
		rt.Autorelease(t, cast.New(t, "mine"))
		rt.Autorelease(other, cast.New(other, "theirs"))
		rt.Pop(t, mine)
		cast.WantDeaths("once the main thread's pool has ended", "mine")
		rt.Pop(other, theirs)
		cast.WantDeaths("once both threads' pools have ended", "mine", "theirs")
	})
}

func poolDeallocs(ex *exercise.Exercise, player scenario.Player) {
	// Each drains a pool of "bottom" and then "parent", whose dealloc is given.
	drain := func(t *thread.Thread, dealloc func(rt scenario.Runtime, cast *Cast)) *Cast {
		rt, cast := start(player)
		pool := rt.Push(t)
		rt.Autorelease(t, cast.New(t, "bottom"))
		rt.Autorelease(t, cast.NewOf(t, "parent", heap.Class{Dealloc: func(*thread.Thread, heap.Addr) { dealloc(rt, cast) }}))
		rt.Pop(t, pool)
		return cast
	}
	ex.Case("what a dealloc autoreleases goes in the same drain", func(t *thread.Thread) {
		drain(t, func(rt scenario.Runtime, cast *Cast) {
			rt.Autorelease(t, cast.New(t, "late"))
			rt.Autorelease(t, cast.New(t, "later"))
		}).WantDeaths("during the drain, parent's dealloc autoreleased late and then later. Once the pool has ended",
			"parent", "later", "late", "bottom")
	})
	ex.Case("a dealloc may use a pool of its own", func(t *thread.Thread) {
		drain(t, func(rt scenario.Runtime, cast *Cast) {
			own := rt.Push(t)
			rt.Autorelease(t, cast.New(t, "temporary"))
			rt.Pop(t, own)
			cast.WantDeaths("once the dealloc's own pool has ended", "parent", "temporary")
		}).WantDeaths("once the pool has ended", "parent", "temporary", "bottom")
	})
	ex.Case("a pool that a dealloc leaves open ends next", func(t *thread.Thread) {
		drain(t, func(rt scenario.Runtime, cast *Cast) {
			rt.Push(t)
			rt.Autorelease(t, cast.New(t, "stray"))
		}).WantDeaths("once the pool has ended", "parent", "stray", "bottom")
	})
}
