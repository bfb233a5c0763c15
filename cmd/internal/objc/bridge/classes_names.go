//go:build cgo && unix

package main

import (
	"fmt"
	"strings"
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
)

// lastClassOf returns the class of an instance in the heap, living or freed, or nil.
func lastClassOf(obj heap.Addr) *classes.Class {
	return classWithShape(memory.FindClass(memory.Peek(obj)))
}

func classWithShape(shape *heap.Class) *classes.Class {
	if shape == nil {
		return nil
	}
	if class := findClass(shape.Name); class != nil && class.Shape() == shape {
		return class
	}
	return nil
}

// serials is how many of each class a trace has named.
var serials = struct {
	sync.Mutex
	of map[*classes.Class]int
}{of: map[*classes.Class]int{}}

// nameInstance gives "a Dog" or, in a trace, "Dog#2": an address would change
// from run to run.
func nameInstance(ref heap.Addr) string {
	if class := objc.ClassAt(ref); class != nil {
		return "the class " + class.Name
	}
	class := classWithShape(memory.FindClass(*at[uint64](ref)))
	switch {
	case class == nil:
		return ""
	case class.Name == "__NSCFConstantString":
		return "a literal string"
	case !tracing || lastClassOf(ref) == nil:
		return withArticle(class.Name)
	}
	serials.Lock()
	defer serials.Unlock()
	if !strings.Contains(memory.Name(ref), "#") {
		serials.of[class]++
		memory.Label(ref, fmt.Sprintf("%s#%d", class.Name, serials.of[class]))
	}
	return memory.Name(ref)
}

func withArticle(name string) string {
	if strings.HasPrefix(name, "NS") || strings.IndexAny(name, "AEIO") == 0 {
		return "an " + name
	}
	return "a " + name
}

func countInstance(t *thread.Thread, ref heap.Addr) (count int, counted bool) {
	if lastClassOf(ref) == nil {
		return 0, false
	}
	return rt.Counts.Count(t, ref), true
}
