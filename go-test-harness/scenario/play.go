package scenario

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Play runs the script on a new runtime and writes its output to w. Whatever
// stops the script is returned as an *Error, after the output so far.
func (s *Script) Play(player Player, w io.Writer) error {
	out := bufio.NewWriter(w)
	p := &play{script: s}
	p.emit = func(line Printed) {
		if _, err := out.WriteString(line.Text + "\n"); err != nil {
			p.fail(Crashed, "cannot write the output: %v", err)
		}
	}
	err := p.run(player)
	return cmp.Or(err, out.Flush())
}

// Printed is a line of output and where it came from.
type Printed struct {
	Text string
	// Line is the statement that was running, or 0 once the script has ended.
	Line int
	// Drain is the line of the outermost pop, or end of a thread, that was in
	// progress, or 0 if there was none.
	Drain int
}

// Trace is Play for a test that wants to know which statement printed what.
func (s *Script) Trace(player Player) ([]Printed, error) {
	var lines []Printed
	p := &play{script: s, emit: func(line Printed) { lines = append(lines, line) }}
	err := p.run(player)
	return lines, err
}

// A play is one run of a script. A script's threads take turns, so it needs no lock.
type play struct {
	script *Script
	emit   func(Printed)
	film   *film // nil unless a figure is wanted

	heap            *heap.Heap
	rt              Runtime
	class, rawClass *heap.Class
	names
	threads []*thread.Thread // main first; the last one is running
	dying   []*object        // innermost last; those freed are dropped lazily

	// A panic does not restore these, so afterwards they say where it was.
	at         position
	drain      int
	popping    pool   // the innermost pop in progress
	undermined string // how the script has pulled a pool from under that pop, if it has

	steps, depth, threadsStarted int
	failure                      *Error
}

// A position is what the script is doing.
type position struct {
	*statement
	line  int
	round int64 // what $ stands for
	// owner and field are set while a dying object lets go of a field.
	owner *object
	field string
}

func (p *play) thread() *thread.Thread { return p.threads[len(p.threads)-1] }

func (p *play) run(player Player) error {
	p.at = position{statement: &statement{}, line: 1}
	if cause := thread.Catch(func() {
		p.start(player)
		p.film.begin()
		p.block(p.script.body, 0)
		p.finish()
	}); cause != nil && p.failure == nil {
		p.failure = p.explain(cause)
	}
	if p.failure == nil {
		return nil
	}
	p.film.failed(p.failure)
	return p.failure
}

func (p *play) start(player Player) {
	p.heap = heap.New()
	p.heap.Quarantine()
	p.heap.SkipHistory() // reports give the script's lines instead
	p.threads = []*thread.Thread{thread.New("main")}
	p.names = newNames()
	p.rt = player(p.heap)
	if p.rt.Field == nil {
		p.rt.Field = heap.Field
	}
	class := heap.Class{Name: "Object", Fields: maxFields, Dealloc: p.dealloc, Destruct: p.destruct}
	p.class = p.heap.Define(class)
	class.RawIsa = true
	p.rawClass = p.heap.Define(class)

	for _, s := range p.script.needs {
		if !p.rt.canPlay(s.op) {
			p.at.line = s.line
			p.fail(Invalid, "chapter %d's runtime cannot play %q: chapter %d adds that",
				p.rt.Chapter, p.script.Statement(s.line), forms[s.op].chapter)
		}
	}
}

func (p *play) finish() {
	var alive []string
	for _, o := range p.created {
		if p.heap.IsLive(o.addr) {
			alive = append(alive, o.name)
		}
	}
	p.at = position{statement: &statement{}}
	p.print("alive: " + cmp.Or(strings.Join(alive, ", "), "none"))
	p.film.end(alive)
}

func (p *play) print(text string) {
	// A runtime that recovers from panics could carry on after a failure.
	if p.failure == nil {
		p.emit(Printed{text, p.at.line, p.drain})
	}
}

// fail ends the script.
func (p *play) fail(kind Kind, format string, args ...any) {
	if p.failure == nil {
		p.failure = &Error{Kind: kind, File: p.script.name, Line: p.at.line, Message: fmt.Sprintf(format, args...)}
	}
	panic(p.failure)
}

// explain puts a panic from the runtime in the script's terms.
func (p *play) explain(cause *thread.Panic) *Error {
	e := &Error{Kind: Crashed, File: p.script.name, Line: p.at.line, cause: cause}
	fault, _ := errors.AsType[*heap.Fault](cause)
	switch abort := p.abortLine(cause); {
	case abort != "":
		// The script has failed already, so an error in writing adds nothing.
		_ = thread.Catch(func() { p.print("abort: " + abort) })
		e.Kind, e.Message = Aborted, "the runtime aborted: "+abort
	case fault != nil && fault.Kind != heap.WildAddress && p.byAddr.get(fault.Addr) != nil:
		e.Message = p.byAddr.get(fault.Addr).obituary() + p.howReached(fault)
	case fault != nil && p.undermined != "":
		e.Message = "the drain ran off the bottom of the stack: " + p.undermined
	default:
		e.Message, _, _ = strings.Cut(cause.Error(), "\n\n")
		if cause.Unwrap() == nil || strings.HasPrefix(e.Message, "runtime error") {
			e.Message = "the runtime panicked: " + e.Message
		}
	}
	// Only a learner's line is of use: the fault may be theirs, not the script's.
	if site := cause.Site(); e.Kind == Crashed && strings.HasPrefix(site, "chapters/") {
		e.Message += " (at " + site + ")"
	}
	return e
}

func (p *play) abortLine(cause error) string {
	switch {
	case !slices.ContainsFunc(p.rt.Aborts, func(target any) bool { return errors.As(cause, target) }):
		return ""
	case p.at.op == opWeak:
		return "weak reference to dying " + expand(p.at.value, p.at.round)
	case p.at.op == opPop:
		return "invalid pool " + expand(p.at.name, p.at.round)
	}
	return ""
}

func (p *play) howReached(fault *heap.Fault) string {
	switch {
	case fault.Kind == heap.DoubleFree:
		return ", and is now freed a second time"
	case p.at.owner != nil:
		return fmt.Sprintf(", but %s.%s still leads to it", p.at.owner.name, p.at.field)
	case p.at.op == opPop || p.at.op == opThread:
		return ", but draining a pool still reaches it"
	}
	return ", but this statement still reaches it through a reference that was left behind"
}

// spend counts work against the limit on steps.
func (p *play) spend(steps int) {
	if p.steps += steps; p.steps > maxSteps {
		p.fail(Invalid, "the script has passed the limit of %d steps", maxSteps)
	}
	const stepsPerBeat = 4096
	if p.steps%stepsPerBeat < steps && p.script.Heartbeat != nil {
		p.script.Heartbeat()
	}
}

const levelsPerStack = 64

func (p *play) checkDepth(depth int) {
	if depth > maxDepth {
		p.fail(Invalid, "deallocs and blocks are nested deeper than the limit of %d", maxDepth)
	}
}

// nested runs f one level deeper. Now and then it moves to a new goroutine, so
// that no one stack grows large: a browser's is small, and overflow is fatal.
func (p *play) nested(f func()) {
	p.depth++
	p.checkDepth(p.depth)
	if p.depth%levelsPerStack != 0 {
		f()
	} else {
		done := make(chan *thread.Panic)
		go func() { done <- thread.Catch(f) }()
		if cause := <-done; cause != nil {
			panic(cause)
		}
	}
	p.depth--
}
