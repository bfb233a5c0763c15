//go:build cgo && unix

package main

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	weak "github.com/letsbuild/letsbuild/solutions/07-zeroing-weak"
)

// A misuse is the program's mistake, so no line of Go is to blame.
type misuse string

func (m misuse) Error() string { return string(m) }

// A badAddress is what Go panics with on touching memory that is not there.
type badAddress interface {
	error
	Addr() uintptr
}

var stopping sync.Mutex // the first thread to stop has the last word

// stopFor is stop for a deferred function, with what it has recovered.
func (c *caller) stopFor(function string, recovered any) {
	c.stop(function, thread.Catch(func() { panic(recovered) }))
}

// stop ends the program as an abort would, with a reason.
func (c *caller) stop(function string, cause *thread.Panic) {
	stopping.Lock()
	if tracing {
		c.pending = nil
		c.note(function + " " + nameOf(c.concerning) + " fails")
		c.announce()
	}
	if _, ok := errors.AsType[exercise.NotWritten](cause); ok {
		report(fmt.Sprintf("The program stopped in %s: %s.\nWrite it, or add --reference to use the book's solutions.\n", function, cause))
		os.Exit(1)
	}
	reason, advice := explain(cause)
	if where := whereIs(c.native.site); where != "" && (hasClasses || !usesLibrary) {
		reason += "\n    at " + where
	}
	report(fmt.Sprintf("The program stopped in %s: %s\n%s", function, reason, advice))
	os.Exit(1)
}

const tryTracing = "To see the calls that led up to it, add --trace.\n"

func explain(cause *thread.Panic) (reason, advice string) {
	if !tracing {
		advice = tryTracing
	}
	if fault, ok := errors.AsType[*heap.Fault](cause); ok {
		if fault.Kind == heap.UseAfterFree {
			return fmt.Sprintf("%s: %s was freed, and then used", fault.Kind, nameOf(fault.Addr)), advice
		}
		return fmt.Sprintf("%s: %s", fault.Kind, fault.What), advice
	}
	if dead, ok := errors.AsType[deadReceiver](cause); ok {
		return dead.Error(), advice
	}
	if refused, ok := errors.AsType[weak.RefusedError](cause); ok {
		return "no weak reference can be made to " + nameOf(refused.Object) + ", which is dying", ""
	}
	if bad, ok := errors.AsType[badAddress](cause); ok {
		return fmt.Sprintf("wild address: there is no memory at %#x", bad.Addr()), advice
	}
	if _, ok := errors.AsType[misuse](cause); !ok && cause.Site() != "" {
		return cause.Error() + "\n\n    at " + cause.Site(), ""
	}
	return cause.Error(), ""
}

// A deadReceiver is a message to an object that has been freed.
type deadReceiver struct {
	method string
	object heap.Addr
}

func (d deadReceiver) Error() string {
	return fmt.Sprintf("%s: %s was sent to %s, which has been freed", heap.UseAfterFree, d.method, nameOf(d.object))
}
