package verdict

import (
	"cmp"
	"fmt"
	"time"
)

// Limits bound one run. A zero field takes its default.
type Limits struct {
	// Time is what one test, or a program with no tests, may spend computing
	// or waiting. Time lost to a busy machine does not count. Default 5 s.
	Time time.Duration
	// Hurry is for someone who is waiting. Once a test has hung, the later ones
	// that are caught in the same function share a tenth of Time, where otherwise
	// each has a fifth. So a slow test of sound code may fail: do not grade with it.
	Hurry bool
	// Wall is the whole process's deadline, enforced from outside in case the
	// limiter is silenced. Default 24 times Time, and at least a minute.
	Wall time.Duration
	// Memory is in bytes. Default 512 MB.
	Memory int64
	// Stack is one goroutine's stack in bytes. Default 64 MB.
	Stack int64
}

// OrDefaults returns the limits with zero fields filled in.
func (l Limits) OrDefaults() Limits {
	l.Time = cmp.Or(l.Time, 5*time.Second)
	l.Wall = cmp.Or(l.Wall, max(24*l.Time, time.Minute))
	l.Memory = cmp.Or(l.Memory, 512<<20)
	l.Stack = cmp.Or(l.Stack, 64<<20)
	return l
}

// Setting returns the variable from which the limiter, inside the program, learns the limits.
func (l Limits) Setting() string {
	deadlock := min(l.Time/2, 2500*time.Millisecond)
	return fmt.Sprintf("LETSBUILD_LIMITS=%d %d %d %d", l.Time, deadlock, l.Memory, l.Stack)
}
