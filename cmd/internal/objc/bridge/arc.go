//go:build cgo && unix

package main

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	arc "github.com/letsbuild/letsbuild/solutions/12-arc"
)

// The functions here are those that ARC calls, and chapter 12 implements.

// returnValue is replaced, in a program that has classes, by chapter 15's.
var returnValue = func(t *thread.Thread, ref heap.Addr, _ bool) heap.Addr { return rt.AutoreleaseReturnValue(t, ref) }

var retainAndReturn = func(t *thread.Thread, ref heap.Addr, _ bool) heap.Addr {
	return rt.RetainAutoreleaseReturnValue(t, ref)
}

func init() {
	export("objc_retain", func(c *caller, a *arguments) heap.Addr { return rt.Retain(c.Thread, a[0]) }).shows(0)
	export("objc_release", func(c *caller, a *arguments) heap.Addr {
		rt.Release(c.Thread, a[0])
		return heap.Nil
	}).shows(0)
	for name, f := range map[string]func(*arc.Runtime, *thread.Thread, heap.Addr) heap.Addr{
		"objc_autorelease":                   (*arc.Runtime).Autorelease,
		"objc_retainAutorelease":             (*arc.Runtime).RetainAutorelease,
		"objc_retainAutoreleasedReturnValue": (*arc.Runtime).RetainAutoreleasedReturnValue,
		// This differs from the one above only in how objc4 recognises the caller.
		"objc_claimAutoreleasedReturnValue":       (*arc.Runtime).RetainAutoreleasedReturnValue,
		"objc_unsafeClaimAutoreleasedReturnValue": (*arc.Runtime).UnsafeClaimAutoreleasedReturnValue,
	} {
		export(name, func(c *caller, a *arguments) heap.Addr { return f(rt, c.Thread, a[0]) }).shows(0)
	}
	export("objc_autoreleaseReturnValue", func(c *caller, a *arguments) heap.Addr {
		return returnValue(c.Thread, a[0], c.call.accepted != 0)
	}).shows(0)
	export("objc_retainAutoreleaseReturnValue", func(c *caller, a *arguments) heap.Addr {
		return retainAndReturn(c.Thread, a[0], c.call.accepted != 0)
	}).shows(0)
	exportVoid("objc_storeStrong", func(c *caller, a *arguments) {
		a[2] = *at[heap.Addr](a[0]) // for the trace
		rt.StoreStrong(c.Thread, a[0], a[1])
	}).concerns(1).subject = func(c *caller, a *arguments, _ heap.Addr) string {
		return c.describe(a[1]) + " over " + c.describe(a[2])
	}

	export("objc_autoreleasePoolPush", func(c *caller, _ *arguments) heap.Addr { return rt.AutoreleasePoolPush(c.Thread) }).showsNothing()
	exportVoid("objc_autoreleasePoolPop", func(c *caller, a *arguments) { rt.AutoreleasePoolPop(c.Thread, a[0]) }).showsNothing()
	exportWeak()
}

func exportWeak() {
	for name, f := range map[string]func(*arc.Runtime, *thread.Thread, heap.Addr, heap.Addr) heap.Addr{
		"objc_initWeak": (*arc.Runtime).InitWeak, "objc_initWeakOrNil": (*arc.Runtime).InitWeakOrNil,
		"objc_storeWeak": (*arc.Runtime).StoreWeak, "objc_storeWeakOrNil": (*arc.Runtime).StoreWeakOrNil,
	} {
		export(name, func(c *caller, a *arguments) heap.Addr { return f(rt, c.Thread, a[0], a[1]) }).shows(1)
	}
	export("objc_loadWeakRetained", func(c *caller, a *arguments) heap.Addr { return rt.LoadWeakRetained(c.Thread, a[0]) }).showsResult()
	export("objc_loadWeak", func(c *caller, a *arguments) heap.Addr { return rt.LoadWeak(c.Thread, a[0]) }).showsResult()
	// These three return nothing in C. Their results are for the trace.
	export("objc_copyWeak", func(c *caller, a *arguments) heap.Addr {
		rt.CopyWeak(c.Thread, a[0], a[1])
		return memory.LoadRef(c.Thread, a[0])
	}).showsResult()
	export("objc_moveWeak", func(c *caller, a *arguments) heap.Addr {
		rt.MoveWeak(c.Thread, a[0], a[1])
		return memory.LoadRef(c.Thread, a[0])
	}).showsResult()
	export("objc_destroyWeak", func(c *caller, a *arguments) heap.Addr {
		was := memory.LoadRef(c.Thread, a[0])
		rt.DestroyWeak(c.Thread, a[0])
		memory.StoreRef(c.Thread, a[0], was) // objc4 leaves the bits alone; chapter 7 need not
		return was
	}).showsResult()
}
