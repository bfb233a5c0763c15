//go:build cgo && unix

package main

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	arc "github.com/letsbuild/letsbuild/solutions/12-arc"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
)

var (
	objc    *classes.Runtime // rt is its chapter 12
	program *image

	classNamed sync.Map // from a string to a *classes.Class
	// These two change only at start-up.
	loaded  = map[*compiledClass]*classes.Class{}
	adopted = map[*classes.Class][]*compiledProtocol{}
)

func init() {
	newRuntime = func(t *thread.Thread) *arc.Runtime {
		objc = classes.NewRuntime(t, memory)
		return objc.Runtime
	}
	exportVoid("letsbuild_load_classes", loadClasses).name = "its start-up"
	exportVoid("letsbuild_run_loads", runLoads).name = "+load"
}

// loadClasses turns what clang compiled into chapter 15's classes. The program
// reaches a class or a selector only through a reference, which is redirected.
func loadClasses(c *caller, a *arguments) {
	program, hasClasses = at[image](a[0]), true
	useClasses()
	for i, ref := range program.selectors.all() {
		program.selectors.all()[i] = selectorNamed(selectorAt(ref))
	}
	for _, class := range program.classes.all() {
		loadClass(c.Thread, class)
	}
	for _, category := range program.categories.all() {
		class := loaded[category.class]
		objc.Attach(c.Thread, class, methodsOf(category.methods))
		objc.Attach(c.Thread, class.Meta, methodsOf(category.classMethods))
		adopted[class] = append(adopted[class], category.protocols.all()...)
	}
	for _, refs := range [][]heap.Addr{program.classRefs.all(), program.superRefs.all()} {
		for i, ref := range refs {
			refs[i] = objectOf(loaded[at[compiledClass](ref)])
		}
	}
	for i := range program.strings.all() {
		program.strings.all()[i].isa = findClass("__NSCFConstantString").Shape().Addr()
	}
	for _, protocol := range program.protocols.all() {
		protocol.isa = findClass("Protocol").Shape().Addr()
	}
}

// useClasses points the rest of the bridge at chapter 15.
func useClasses() {
	for _, m := range objc.Root.Lists[0] {
		builtIn[m.Selector] = m.IMP
	}
	returnValue = objc.ReturnValue
	retainAndReturn = func(t *thread.Thread, ref heap.Addr, accepted bool) heap.Addr {
		if accepted { // nothing is parked, so a caller that wants to own it retains it
			return ref
		}
		return objc.ReturnValue(t, rt.Retain(t, ref), false)
	}
	foreignClass = func(isa heap.Addr) *heap.Class {
		if class := objc.ClassAt(isa); class != nil { // a program has written an isa by hand
			return class.Shape()
		}
		return nil
	}
	freeForeign = func(obj heap.Addr) bool {
		byHand := objc.ClassAt(*at[heap.Addr](obj)) != nil // and so, as objc4 assumes, in memory from malloc
		if byHand {
			free(obj)
		}
		return byHand
	}
	kinds = append(kinds, kind{nameInstance, countInstance})
}

func loadClass(t *thread.Thread, compiled *compiledClass) *classes.Class {
	if compiled == nil || loaded[compiled] != nil {
		return loaded[compiled]
	}
	name, super := constantText(compiled.name), loadClass(t, compiled.super)
	var class *classes.Class
	if name == objc.Root.Name {
		// ../support/foundation.m has the methods that are no business of chapter 15's.
		class = objc.Root
		objc.Attach(t, class, methodsOf(compiled.methods))
		objc.Attach(t, class.Meta, methodsOf(compiled.meta.methods))
	} else {
		ivars, size := layOut(compiled, super)
		class = objc.Define(t, classes.Definition{
			Name: name, Super: super, Ivars: ivars, Size: size,
			Methods:      methodsOf(compiled.methods),
			ClassMethods: methodsOf(compiled.meta.methods),
		})
	}
	loaded[compiled], loaded[compiled.meta], adopted[class] = class, class.Meta, compiled.protocols.all()
	classNamed.Store(name, class)
	return class
}

// layOut returns the ivars that hold objects, and the size of an instance. If
// the superclass is larger than clang could see, it moves all the ivars up.
func layOut(compiled *compiledClass, super *classes.Class) (ivars []classes.Ivar, size int) {
	shift, alignment := 0, 1
	for _, v := range compiled.ivars.all() {
		alignment = max(alignment, 1<<v.alignment)
	}
	if super != nil && super.Size > int(compiled.start) {
		shift = (super.Size - int(compiled.start) + alignment - 1) &^ (alignment - 1)
	}
	strong, weak := markedWords(compiled.strongLayout, int(compiled.start)), markedWords(compiled.weakLayout, int(compiled.start))
	for _, v := range compiled.ivars.all() {
		name, start := constantText(v.name), int(*v.offset)
		for offset := start; offset < start+int(v.size); offset += heap.WordSize { // an array or a struct has several
			if slices.Contains(weak, offset) {
				ivars = append(ivars, classes.Ivar{Name: name, Ownership: classes.Weak, Offset: offset + shift})
			} else if slices.Contains(strong, offset) || backsOwningProperty(compiled, name) {
				ivars = append(ivars, classes.Ivar{Name: name, Ownership: classes.Strong, Offset: offset + shift})
			}
		}
		if shift > 0 { // otherwise the offset may be a constant
			*v.offset += uint32(shift)
		}
	}
	if size = max(int(compiled.size)+shift, heap.WordSize); size > heap.MaxSize {
		panic(misuse(fmt.Sprintf("a %s takes %d bytes, and the book's heap has no block of more than %d", constantText(compiled.name), size, heap.MaxSize)))
	}
	return ivars, size
}

// Without ARC, a retain or copy property is the only sign that an ivar owns.
func backsOwningProperty(compiled *compiledClass, ivar string) bool {
	return slices.ContainsFunc(compiled.properties.all(), func(p compiledProperty) bool {
		attributes := strings.Split(constantText(p.attributes), ",")
		return slices.Contains(attributes, "V"+ivar) && (slices.Contains(attributes, "&") || slices.Contains(attributes, "C"))
	})
}

// runLoads calls each +load directly, since a category's must not hide its
// class's. A superclass's comes before its subclasses', and categories' last.
func runLoads(c *caller, _ *arguments) {
	run := func(class *compiledClass, methods *list[compiledMethod]) {
		for _, m := range methods.all() {
			if selectorAt(m.name) == "load" {
				nativeMethod(m).IMP(c.Thread, loaded[class].Object)
			}
		}
	}
	pool := rt.AutoreleasePoolPush(c.Thread)
	done := map[*compiledClass]bool{nil: true}
	var load func(*compiledClass)
	load = func(class *compiledClass) {
		if !done[class] {
			done[class] = true
			load(class.super)
			run(class, class.meta.methods)
		}
	}
	for _, class := range program.classes.all() {
		load(class)
	}
	for _, category := range program.categories.all() {
		run(category.class, category.classMethods)
	}
	rt.AutoreleasePoolPop(c.Thread, pool)
}

func findClass(name string) *classes.Class {
	found, _ := classNamed.Load(name)
	class, _ := found.(*classes.Class)
	return class
}

func objectOf(class *classes.Class) heap.Addr {
	if class == nil {
		return heap.Nil
	}
	return class.Object
}
