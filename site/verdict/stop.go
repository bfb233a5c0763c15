package verdict

import (
	"fmt"
	"regexp"
	"strings"
)

// A Cause is the kind of thing that ended a program early.
type Cause string

// The causes.
const (
	Time      Cause = "time"
	Deadlock  Cause = "deadlock"
	Recursion Cause = "recursion"
	Memory    Cause = "memory"
	Flood     Cause = "flood"
	Exited    Cause = "exit"
	Crash     Cause = "crash"
)

// IsHang reports whether it takes the time limit, or much of it, to find out.
func (c Cause) IsHang() bool { return c == Time || c == Deadlock || c == Flood }

// A Stop explains why a program ended early.
type Stop struct {
	Cause   Cause
	Summary string  // one line
	Frames  []Frame // the learner's lines that were involved, innermost first
	Advice  string
}

// String returns the whole explanation.
func (s Stop) String() string {
	text := s.Summary
	if len(s.Frames) > 0 {
		text += "\n"
	}
	for _, frame := range s.Frames {
		text += fmt.Sprintf("\n  %s:%d  in %s", frame.File, frame.Line, frame.Function)
		if frame.Waiting != "" {
			text += ", waiting for " + frame.Waiting
		}
	}
	if s.Advice != "" {
		text += "\n\n" + s.Advice
	}
	return text
}

// Flooded restates a stop for time in a program that was printing all the while.
func (s Stop) Flooded() Stop {
	s.Cause, s.Summary = Flood, "your code kept printing and never finished"
	return s
}

// An Exit is how a process ended.
type Exit struct {
	Code        int
	LimitReport string // from the limiter: a cause on one line, and then the stacks
	LastOutput  string // the end of the output, where Go's report of a crash is
	TimedOut    bool   // it was killed from outside, at the Wall limit
}

// Explain puts the end into words on the assumption that it came too soon. Only
// the caller can tell whether it did: a learner's code may exit with code 0.
func (e Exit) Explain(limits Limits, code Code) Stop {
	limits = limits.OrDefaults()
	first, dump, reported := strings.Cut(e.LimitReport, "\n")
	switch cause := Cause(first); {
	case reported && (cause == Time || cause == Deadlock || cause == Memory):
		return limitStop(cause, dump, limits, code)
	case e.TimedOut:
		return Stop{Cause: Time, Summary: fmt.Sprintf("your code was still running after %v", limits.Wall)}
	}
	return crashStop(e.LastOutput, e.Code, code)
}

func limitStop(cause Cause, dump string, limits Limits, code Code) Stop {
	stop := Stop{Cause: cause}
	goroutines := parseGoroutines(dump)
	switch cause {
	case Deadlock:
		stop.Summary = "deadlock: your code is waiting for something that will never happen"
		stop.Frames = waitingFrames(goroutines)
		stop.Advice = "Look for a lock that is taken twice, or a return that skips its unlock."
	case Memory:
		stop.Summary = fmt.Sprintf("your code used more than %d MB of memory", limits.Memory>>20)
		stop.Frames = busyFrames(goroutines)
		stop.Advice = "Look for a loop that allocates or appends without end, or a size that has overflowed."
	default:
		stop.Summary = fmt.Sprintf("your code was still running after %v, so it is probably in an endless loop", limits.Time)
		stop.Frames = busyFrames(goroutines)
		if busiest(goroutines).spinning {
			stop.Frames[0].Line = loopLine(stop.Frames[0], code)
		}
		stop.Advice = "What ends that loop, and does every round bring it closer?"
		if strings.Contains(dump, "/thread.unlessStuck") {
			stop.Advice += " If it waits for another thread, it must wait on a thread.Word or a thread.Lock, which the explorer can see."
		}
	}
	return stop
}

// crashReport matches Go's last words, from their first line to the stacks.
var crashReport = regexp.MustCompile(`(?s)^(panic|fatal error): (.*?)\n+(?:runtime stack:|goroutine \d+ )`)

// crashStop explains an end that the limiter had no part in.
func crashStop(output string, exitCode int, code Code) Stop {
	// The last such line is taken, since a learner may print one too.
	start := max(strings.LastIndex(output, "fatal error: "), strings.LastIndex(output, "panic: "), 0)
	match := crashReport.FindStringSubmatch(output[start:])
	if match == nil || exitCode == 0 {
		return exitStop(exitCode, code)
	}
	reason := strings.TrimSuffix(strings.TrimSpace(match[2]), " [recovered, repanicked]")
	reason, _, _ = strings.Cut(reason, "\n[signal ")
	goroutines := parseGoroutines(output[start:])
	stop := Stop{Cause: Crash, Frames: busyFrames(goroutines)}
	switch {
	case strings.HasPrefix(reason, "stack overflow"):
		stop.Cause, stop.Summary = Recursion, "endless recursion: your code overflowed the stack"
		if len(goroutines) > 0 && goroutines[0].spinning && len(stop.Frames) > 1 {
			stop.Frames = stop.Frames[1:] // the func line of the call that did not fit
		}
		stop.Advice = "These calls lead back to themselves. Which case should have stopped them? Or was another method of the same name meant?"
	case strings.Contains(reason, "out of memory"), strings.Contains(reason, "cannot allocate memory"):
		stop.Cause, stop.Summary = Memory, "your code asked for more memory than there is"
	case strings.HasPrefix(reason, "unexpected call to os.Exit(0)"):
		return exitStop(0, code)
	case strings.HasPrefix(reason, "concurrent map"):
		stop.Summary = "two threads used one Go map at once: " + reason
		stop.Advice = "Every use of a shared map, reads included, must hold its lock."
	default:
		stop.Summary = "your code crashed: " + match[1] + ": " + Printable(reason, 2000)
	}
	return stop
}

func exitStop(exitCode int, code Code) Stop {
	if exitCode < 0 {
		return Stop{Cause: Crash, Summary: "the system killed the program, perhaps because memory ran out"}
	}
	return Stop{
		Cause:   Exited,
		Summary: fmt.Sprintf("your code ended the whole program, with exit code %d", exitCode),
		Frames:  exitCalls(code),
		Advice:  "Do not call os.Exit or log.Fatal: return, or panic if the contract says to.",
	}
}
