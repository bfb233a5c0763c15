//go:build cgo && unix

package main

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

var (
	tracing = os.Getenv("LETSBUILD_TRACE") != ""
	// oneAtATime makes the count on a line that call's own result. A program with
	// classes does without it, since a method may wait for another thread.
	oneAtATime sync.Mutex
	hasClasses bool
)

// A tracer is one thread's part in a trace. A call's line is printed when it
// ends, with the counts that it left, unless it runs some of the program first.
type tracer struct {
	depth      int           // of calls back into the program
	pending    func() string // the line of a call that has not ended
	concerning heap.Addr     // that call's object, in case it fails
	held       string        // what that call has printed, which belongs after its line
}

func (e *entry) concerns(argument int) *entry {
	e.argument = argument
	return e
}

func (e *entry) shows(argument int) {
	e.argument = argument
	e.subject = func(c *caller, a *arguments, _ heap.Addr) string { return c.describe(a[argument]) }
}

func (e *entry) showsResult() {
	e.subject = func(c *caller, _ *arguments, result heap.Addr) string { return c.describe(result) }
}

func (e *entry) showsNothing() { e.subject = func(*caller, *arguments, heap.Addr) string { return "" } }

func (c *caller) trace(e *entry, a *arguments) (result heap.Addr) {
	if !hasClasses && !strings.HasPrefix(e.name, "objc_sync") {
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
	}
	if c.concerning = heap.Nil; e.argument >= 0 {
		c.concerning = a[e.argument]
	}
	if e.subject != nil {
		c.pending = func() string { return strings.TrimSpace(e.name + " " + e.subject(c, a, result)) }
	}
	result = e.work(c, a)
	c.announce()
	return result
}

// announce prints the pending line, if there is one, and what was held for it.
func (c *caller) announce() {
	if line := c.pending; line != nil {
		c.pending = nil
		c.note(line())
	}
	if c.held != "" {
		emit(c.held)
		c.held = ""
	}
}

// note adds a line to the trace.
func (c *caller) note(line string) {
	if c.Name() != "main" {
		line = "[" + c.Name() + "] " + line
	}
	if line = strings.Repeat("  ", 2+c.depth) + line + "\n"; usesLibrary {
		emit(line)
	} else {
		report(line)
	}
}

// report writes to standard error, after whatever the program has printed.
func report(text string) {
	flush()
	fmt.Fprint(os.Stderr, text)
}

// say prints a line for letsbuild.h, from inside a call.
func (c *caller) say(line string) {
	if tracing {
		c.held += line + "\n"
	} else {
		emit(line + "\n")
	}
}

// A kind is a sort of thing that the bridge can name and count. Classes and
// blocks each add one. Neither function sends a message, or minds a dead object.
type kind struct {
	// name returns "" for a thing of another kind.
	name func(ref heap.Addr) string
	// owners reports false for a thing that is not counted.
	owners func(t *thread.Thread, ref heap.Addr) (count int, counted bool)
}

var kinds []kind // the most particular first

func kindOf(ref heap.Addr) (k kind, name string) {
	for _, k := range kinds {
		// Asking may follow a wild pointer, which is then of no kind.
		if thread.Catch(func() { name = k.name(ref) }) == nil && name != "" {
			return k, name
		}
	}
	return kind{owners: func(t *thread.Thread, obj heap.Addr) (int, bool) { return rt.Count(t, obj), true }}, memory.Name(ref)
}

func nameOf(ref heap.Addr) string {
	_, name := kindOf(ref)
	return name
}

func (c *caller) describe(ref heap.Addr) string {
	if ref == heap.Nil {
		return "nil"
	}
	k, name := kindOf(ref)
	count, counted := 0, true
	// Counting something that has just been freed is a fault, and leaves the 0.
	if cause := thread.Catch(func() { count, counted = k.owners(c.Thread, ref) }); !counted || cause != nil && memory.IsLive(ref) {
		return name
	}
	return fmt.Sprintf("%s (count %d)", name, count)
}
