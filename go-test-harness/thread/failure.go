package thread

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/letsbuild/letsbuild/go-test-harness/internal/callsite"
)

// A Failure is a schedule on which a program goes wrong.
type Failure struct {
	// Cause is the panic that ended the run. Deadlocks and endless loops are
	// reported as panics too.
	Cause *Panic
	// Threads names the columns of the schedule.
	Threads []string
	Steps   []Step
	// Order names the schedule, for [Replay]. It is "" if the search got stuck.
	Order string
}

// A Step is one line of a schedule.
type Step struct {
	Thread int    // an index into Failure.Threads
	Site   string // file:line
	Action string // such as "get(o) = 2"
}

func (f *Failure) Error() string {
	if len(f.Steps) == 0 {
		return f.Cause.Error()
	}
	return f.Cause.Error() + "\n\n" + f.Schedule()
}

// Unwrap returns the cause, for errors.As.
func (f *Failure) Unwrap() error { return f.Cause }

// Schedule returns the steps as a table with a column for each thread.
func (f *Failure) Schedule() string {
	const gap = 3
	cells := make([]string, len(f.Steps))
	widths := make([]int, len(f.Threads))
	for i, name := range f.Threads {
		widths[i] = len("thread "+name) + gap
	}
	for i, step := range f.Steps {
		cells[i] = strings.TrimSpace(step.Site + "  " + step.Action)
		if step.Site == "" {
			cells[i] = "  " + cells[i]
		}
		widths[step.Thread] = max(widths[step.Thread], utf8.RuneCountInString(cells[i])+gap)
	}
	// A row has one cell, so a long one may run on under the next column.
	for i := range widths {
		widths[i] = min(widths[i], max(84/len(widths), len("thread "+f.Threads[i])+gap))
	}
	header, indents := "    ", []int{}
	for i, name := range f.Threads {
		indents = append(indents, len(header))
		header += fmt.Sprintf("%-*s", widths[i], "thread "+name)
	}
	lines := []string{strings.TrimRight(header, " ")}
	for i, step := range f.Steps {
		lines = append(lines, strings.Repeat(" ", indents[step.Thread])+cells[i])
	}
	return strings.Join(lines, "\n")
}

func (r *run) record(t *Thread, site callsite.Site, action string) {
	switch {
	case !r.recording || t.task.failing:
	case r.recorder != nil:
		r.recorder.Add(t.name, site, action)
	default:
		r.trace = append(r.trace, Step{t.task.column, site.Short(), action})
	}
}

func (r *run) report() *Failure {
	if r.recorder != nil {
		r.trace = r.recordedSteps()
	}
	f := &Failure{Cause: r.failure, Steps: withoutRepeats(r.trace, r.steps >= maxSteps)}
	for _, t := range r.threads {
		f.Threads = append(f.Threads, t.name)
	}
	return f
}

// withoutRepeats folds a thread's identical steps into one, and cuts the tail
// of a run that never ends.
func withoutRepeats(trace []Step, endless bool) []Step {
	const longest = 60
	var steps []Step
	for i := 0; i < len(trace); {
		step, from := trace[i], i
		for i < len(trace) && trace[i] == step {
			i++
		}
		if i-from > 1 {
			step.Action += ", again"
			steps = append(steps, trace[from])
		}
		steps = append(steps, step)
	}
	if endless && len(steps) > longest/3 {
		return append(steps[:longest/3], Step{Thread: steps[longest/3].Thread, Action: "and so on"})
	}
	if cut := len(steps) - longest; cut > 0 {
		return append([]Step{{Action: fmt.Sprintf("(%d earlier steps)", cut)}}, steps[cut:]...)
	}
	return steps
}

func (r *run) failIfDeadlocked(threads []*Thread) {
	var waits []string
	for _, t := range threads {
		if !t.task.done {
			waits = append(waits, r.describeWait(t, t.task.wants))
			r.record(t, t.task.wantsAt, "waits for "+t.task.wants.name())
		}
	}
	if waits != nil {
		r.fail(&Panic{Value: LockError("deadlock: " + strings.Join(waits, "; "))})
	}
}

func (r *run) describeWait(t *Thread, lock *Lock) string {
	holder := "the main thread holds"
	if i := slices.IndexFunc(r.threads, lock.HeldBy); i >= 0 {
		holder = "thread " + r.threads[i].name + " holds"
		if r.threads[i].task.done {
			holder = "thread " + r.threads[i].name + " never unlocked"
		}
	}
	return fmt.Sprintf("thread %s waits for %s, which %s", t.name, lock.name(), holder)
}

func (r *run) failEndless(spinners []*Thread) {
	who := "thread " + spinners[0].name + " spins"
	if len(spinners) > 1 {
		who = "the threads spin"
	}
	r.endless = true
	r.fail(&Panic{Value: errors.New(who + " forever, waiting for a change that no thread will make")})
}
