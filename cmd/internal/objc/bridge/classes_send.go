//go:build cgo && unix

package main

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
)

func init() {
	export("letsbuild_lookup", func(c *caller, a *arguments) heap.Addr {
		return c.codeFor(a[0], selectorAt(a[1]), nil)
	}).concerns(0).name = "objc_msgSend"
	export("letsbuild_lookup_super", func(c *caller, a *arguments) heap.Addr {
		super := at[struct{ self, writtenIn heap.Addr }](a[0])
		return c.codeFor(super.self, selectorAt(a[1]), mustBeClass(super.writtenIn))
	}).name = "objc_msgSendSuper2"
	export("letsbuild_go_method", func(c *caller, a *arguments) heap.Addr {
		stubbed.Lock()
		m := stubbed.methods[a[0]]
		stubbed.Unlock()
		return m.IMP(c.Thread, a[1], a[2])
	}).name = "a method of NSObject"

	export("objc_getProperty", func(c *caller, a *arguments) heap.Addr {
		accepted, p := c.call.accepted != 0, property(a[2], false, byte(a[3]) != 0)
		if !p.Atomic {
			return memory.LoadRef(c.Thread, p.In(a[0])) // the caller borrows it
		}
		return objc.ReturnValue(c.Thread, objc.GetProperty(c.Thread, a[0], p), accepted)
	}).showsResult()
	exportVoid("objc_setProperty", func(c *caller, a *arguments) {
		objc.SetProperty(c.Thread, a[0], property(a[2], byte(a[5]) != 0, byte(a[4]) != 0), a[3])
	}).shows(3)
	for _, suffix := range []string{"_atomic", "_nonatomic", "_atomic_copy", "_nonatomic_copy"} {
		copies, atomic := strings.HasSuffix(suffix, "_copy"), strings.HasPrefix(suffix, "_atomic")
		exportVoid("objc_setProperty"+suffix, func(c *caller, a *arguments) {
			objc.SetProperty(c.Thread, a[0], property(a[3], copies, atomic), a[2])
		}).shows(2)
	}
}

func property(offset heap.Addr, copies, atomic bool) classes.Property {
	return classes.Property{Ivar: classes.Ivar{Ownership: classes.Strong, Offset: int(offset)}, Copies: copies, Atomic: atomic}
}

// codeFor returns the function to which a trampoline must jump, or nil if the
// receiver is nil. writtenIn is nil unless the message is to super.
func (c *caller) codeFor(self heap.Addr, sel classes.Selector, writtenIn *classes.Class) heap.Addr {
	if class := lastClassOf(self); class != nil && !memory.IsLive(self) {
		panic(deadReceiver{class.MethodName(sel), self})
	}
	var m *classes.Method
	cause := thread.Catch(func() {
		if writtenIn == nil {
			m = objc.Dispatch(c.Thread, self, sel)
		} else {
			m = objc.DispatchSuper(c.Thread, self, writtenIn, sel)
		}
	})
	if cause != nil {
		if unrecognized, ok := cause.Value.(classes.UnrecognizedError); ok {
			panic(misuse(unrecognized.Error()))
		}
		panic(cause)
	}
	if tracing {
		c.noteMessage(self, sel, writtenIn != nil)
	}
	return codeOf(m)
}

func (c *caller) noteMessage(self heap.Addr, sel classes.Selector, toSuper bool) {
	c.announce()
	switch {
	case self == heap.Nil:
		c.note(fmt.Sprintf("[nil %s]", sel))
	case toSuper:
		c.note(fmt.Sprintf("[super %s] %s", sel, c.describe(self)))
	case objc.ClassAt(self) != nil:
		c.note(objc.ClassOf(c.Thread, self).MethodName(sel))
	default:
		c.note(objc.ClassOf(c.Thread, self).MethodName(sel) + " " + c.describe(self))
	}
}

// A SEL is the address of the one copy of its name that the bridge has chosen.
var selectors sync.Map // from a classes.Selector to its SEL

func selectorAt(name heap.Addr) classes.Selector { return classes.Selector(constantText(name)) }

func selectorNamed(sel classes.Selector) heap.Addr {
	known, ok := selectors.Load(sel)
	if !ok {
		name := newCString(string(sel))
		known, _ = selectors.LoadOrStore(selectorAt(name), name)
	}
	return known.(heap.Addr)
}

func methodsOf(compiled *list[compiledMethod]) (methods classes.MethodList) {
	for _, m := range compiled.all() {
		methods = append(methods, nativeMethod(m))
	}
	return methods
}

// nativeMethod wraps one of the program's methods, so that Go can send to it
// too. No message that the runtime sends has more than one argument.
func nativeMethod(m compiledMethod) *classes.Method {
	sel := selectorAt(m.name)
	m.name = selectorNamed(sel)
	imp := func(t *thread.Thread, self heap.Addr, args ...heap.Addr) heap.Addr {
		c, argument := callerOf(t), heap.Nil
		if len(args) > 0 {
			argument = args[0]
		}
		if tracing && m.code < loadedAt { // the program's own, and not NSObject's
			c.announce()
			c.depth++
			c.noteMessage(self, sel, false)
			c.depth--
		} else if tracing && sel == "initialize" {
			return heap.Nil // NSObject's is empty, and calling it would print a line before its count is final
		}
		return c.invoke(m.code, self, m.name, argument)
	}
	return &classes.Method{Selector: sel, IMP: imp, Compiled: m}
}

// stubbed is the methods written in Go that C has asked for. Each has the C
// function at the same position in program.stubs.
var stubbed struct {
	sync.Mutex
	methods []*classes.Method
}

// codeOf returns a C function that runs m, or nil if m is nil.
func codeOf(m *classes.Method) heap.Addr {
	if m == nil {
		return heap.Nil
	}
	if compiled, ok := m.Compiled.(compiledMethod); ok {
		return compiled.code
	}
	stubbed.Lock()
	defer stubbed.Unlock()
	i := slices.Index(stubbed.methods, m)
	if i < 0 {
		i, stubbed.methods = len(stubbed.methods), append(stubbed.methods, m)
	}
	return program.stubs.all()[i]
}
