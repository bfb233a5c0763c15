package callsite

import (
	"runtime"
	"slices"
)

// A Position is all that a trace wants from a stack.
type Position struct {
	Site Site
	// InTest means that the test itself, and no learner's code, is at work.
	InTest bool
	// Unwinding means that a panic is running deferred calls.
	Unwinding bool
	// Calls are the test's calls of the learner's code, outermost first.
	Calls []Call
}

// A Call is one that a test has made, and that has not returned.
type Call struct {
	From     Site
	Function string
	// Key is the same for as long as the call lasts.
	Key string
}

// Survey returns the caller's position.
func Survey() (p Position) {
	var (
		pcs    [128]uintptr
		best   choice
		callee string
	)
	depth := runtime.Callers(2, pcs[:])
	frames := runtime.CallersFrames(pcs[:depth])
	for more := depth > 0; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		site := Site{File: frame.File, Line: frame.Line}
		best.offer(frame.Function, site)
		p.Unwinding = p.Unwinding || frame.Function == "runtime.gopanic"
		switch r := rank(frame.Function, frame.File); {
		case r >= learnerRank:
			callee = shortName(frame.Function)
		case r == testRank && depth < len(pcs): // a stack that is cut short has no stable keys
			if callee != "" {
				p.Calls, callee = append(p.Calls, Call{site, callee, callee}), ""
			}
			for i := range p.Calls {
				p.Calls[i].Key += " " + site.Short()
			}
		}
	}
	slices.Reverse(p.Calls)
	p.Site, p.InTest = best.site, best.rank == testRank
	return p
}
