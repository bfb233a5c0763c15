package challenge_test

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	compiled "github.com/letsbuild/letsbuild/solutions/14-real-objective-c"
)

// A translation is one compiler's versions of the four functions.
type translation interface {
	Replace(t *thread.Thread, pet heap.Addr)
	GetFavourite(t *thread.Thread) heap.Addr
	Glance(t *thread.Thread)
	Attempt(t *thread.Thread, task func(t *thread.Thread, out heap.Addr))
}

// Each flawed compiler gets one function wrong, and has an excuse.
var flaws = []struct {
	function, excuse string
	translate        func(p *compiled.Program) translation
}{
	{"replace", "The caller has a reference to pet, so I need none.",
		func(p *compiled.Program) translation { return trustsItsParameter{p} }},
	{"get_favourite", "The global owns the result, and any caller will retain it at once.",
		func(p *compiled.Program) translation { return returnsTheGlobal{p} }},
	{"glance", "The load has just shown that the object is alive, so I need not hold it.",
		func(p *compiled.Program) translation { return dropsWhatItLoaded{p} }},
	{"glance", "A weak variable owns nothing, so its end needs no call.",
		func(p *compiled.Program) translation { return abandonsItsVariable{p} }},
	{"attempt", "The task is about to overwrite the temporary, so I need not set it.",
		func(p *compiled.Program) translation { return leavesGarbage{p} }},
}

type trustsItsParameter struct{ *compiled.Program }

func (p trustsItsParameter) Replace(t *thread.Thread, pet heap.Addr) {
	cat := p.NewObject(t, "cat")
	p.StoreStrong(t, p.Favourite, cat)
	p.Release(t, cat)
	p.Use(t, pet)
}

type returnsTheGlobal struct{ *compiled.Program }

func (p returnsTheGlobal) GetFavourite(t *thread.Thread) heap.Addr {
	return p.Heap.LoadRef(t, p.Favourite)
}

func weakFavourite(t *thread.Thread, p *compiled.Program) heap.Addr {
	seen := p.Local(t, "seen")
	p.InitWeak(t, seen, p.Heap.LoadRef(t, p.Favourite))
	return seen
}

type dropsWhatItLoaded struct{ *compiled.Program }

func (p dropsWhatItLoaded) Glance(t *thread.Thread) {
	seen := weakFavourite(t, p.Program)
	for range 2 {
		obj := p.LoadWeakRetained(t, seen)
		p.Release(t, obj)
		p.Use(t, obj)
	}
	p.DestroyWeak(t, seen)
}

type abandonsItsVariable struct{ *compiled.Program }

func (p abandonsItsVariable) Glance(t *thread.Thread) {
	seen := weakFavourite(t, p.Program)
	for range 2 {
		obj := p.LoadWeakRetained(t, seen)
		p.Use(t, obj)
		p.Release(t, obj)
	}
}

type leavesGarbage struct{ *compiled.Program }

func (p leavesGarbage) Attempt(t *thread.Thread, task func(t *thread.Thread, out heap.Addr)) {
	p.Program.Attempt(t, func(t *thread.Thread, out heap.Addr) {
		p.Heap.Store(t, out, compiled.Garbage)
		task(t, out)
	})
}
