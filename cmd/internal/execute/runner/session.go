package runner

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/bounded"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
)

// A session runs one compiled test program as often as it takes to settle
// every exercise. That is once, unless a test brings the process down.
type session struct {
	job      Job
	packages []gobuild.Package
	scratch  string
	program  string

	results map[string]Verdict // by test
	// hang is the first stop that took seconds. Later exercises call the same
	// function, and waiting as long for each would add up.
	hang *bounded.Stop
	// toldEarly means that OnEarlyFailure has been called.
	toldEarly bool
}

// impatience divides the time limit once a hang has been seen.
const impatience = 5

func (s *session) runAll(ctx context.Context) error {
	for {
		tests := s.pending()
		if len(tests) == 0 {
			return nil
		}
		if err := s.advance(ctx, tests); err != nil {
			return err
		}
	}
}

// pending returns the tests that could still change a verdict.
func (s *session) pending() []string {
	var tests []string
	for _, exercise := range s.job.Exercises {
		for _, test := range exercise.Tests {
			result, settled := s.results[test]
			if !settled {
				tests = append(tests, test)
			} else if result.Status != Pass {
				break
			}
		}
	}
	return tests
}

// advance runs the tests in one process and settles at least one of them.
func (s *session) advance(ctx context.Context, tests []string) error {
	limits := s.job.Limits.OrDefaults()
	if s.hang != nil {
		limits.Time /= impatience
	}
	a, err := s.attempt(ctx, tests, limits, false)
	if err != nil {
		return err
	}
	unsettled := slices.DeleteFunc(slices.Clone(tests), func(test string) bool { return s.settle(test, a) })
	if len(unsettled) == 0 {
		return nil
	}
	if culprit := a.output.running; !a.output.finished && slices.Contains(unsettled, culprit) {
		return s.settleStopped(ctx, culprit, a)
	}
	if len(unsettled) < len(tests) && !a.output.finished {
		return nil // it died between two tests; the rest get a new process
	}

	if a.flooded { // before any test, so in an init function
		for _, test := range unsettled {
			if s.hang != nil {
				s.results[test] = stopped(test, *s.hang, a.output.prints(""))
			} else if err := s.retry(ctx, test, a.output.prints(""), true); err != nil {
				return err
			}
		}
		return nil
	}
	for _, test := range unsettled {
		if a.output.finished {
			s.results[test] = unrecorded(test)
		} else {
			s.results[test] = stopped(test, a.exit.Stop, a.output.prints(""))
		}
	}
	return nil
}

// settle takes the test's result from the attempt, if it has one.
func (s *session) settle(test string, a *attempt) bool {
	result, recorded := a.records[test]
	if recorded {
		result.Output = a.output.prints(test).Text(false)
		if result.Status == Fail && result.Message == "" {
			result.Message = cmp.Or(a.output.log(test), "the test failed")
		}
		s.results[test] = result
	}
	return recorded
}

// settleStopped deals with the test that was running when the process ended.
func (s *session) settleStopped(ctx context.Context, test string, a *attempt) error {
	stop, prints := a.exit.Stop, a.output.prints(test)
	var doubtful bool
	switch {
	case a.flooded:
		doubtful = true // printing alone must not change a verdict
	case stop.Cause.IsHang():
		doubtful = s.hang != nil && !sameHang(*s.hang, stop)
	case stop.Cause == bounded.Memory:
		doubtful = test != a.output.first // the memory may be an earlier test's garbage
	}
	if doubtful {
		return s.retry(ctx, test, prints, a.flooded)
	}
	if stop.Cause.IsHang() && s.hang != nil {
		stop.Summary, stop.Cause = s.hang.Summary, s.hang.Cause
	}
	s.fail(test, stop, prints)
	return nil
}

// retry gives one test a process of its own and the full limits.
func (s *session) retry(ctx context.Context, test string, prints *bounded.Prints, mute bool) error {
	limits := s.job.Limits.OrDefaults()
	impatient := mute && s.hang != nil && s.hang.Cause == bounded.Flood
	if impatient {
		limits.Time /= impatience
	}
	a, err := s.attempt(ctx, []string{test}, limits, mute)
	if err == nil && impatient && a.exit.Stop.Cause.IsHang() && !sameHang(*s.hang, a.exit.Stop) {
		a, err = s.attempt(ctx, []string{test}, s.job.Limits, mute)
	}
	if err != nil {
		return err
	}
	stop := a.exit.Stop
	switch {
	case s.settle(test, a):
		result := s.results[test]
		result.Output = prints.Text(false)
		s.results[test] = result
	case a.flooded:
		return s.retry(ctx, test, prints, true)
	case mute && stop.Cause == bounded.Time:
		s.fail(test, stop.Flooded(), prints)
	default:
		s.fail(test, stop, prints)
	}
	return nil
}

func (s *session) fail(test string, stop bounded.Stop, prints *bounded.Prints) {
	s.results[test] = stopped(test, stop, prints)
	if s.hang == nil && stop.Cause.IsHang() {
		s.hang = &stop
	}
}

// sameHang reports whether one stop was inside the function that the other
// was in. A loop is caught now in its own body, now in a helper.
func sameHang(a, b bounded.Stop) bool {
	within := func(inner, outer bounded.Stop) bool {
		return len(outer.Frames) > 0 && slices.ContainsFunc(inner.Frames, func(f bounded.Frame) bool {
			return f.File == outer.Frames[0].File && f.Function == outer.Frames[0].Function
		})
	}
	return within(a, b) || within(b, a)
}

func stopped(test string, stop bounded.Stop, prints *bounded.Prints) Verdict {
	return Verdict{Status: Fail, Test: test, Cause: stop.Cause, Message: stop.String(), Output: prints.Text(true)}
}

func unrecorded(test string) Verdict {
	return Verdict{Status: Fail, Test: test,
		Message: test + " left no record of finishing: it is missing, was skipped, or does not call exercise.Begin"}
}

// verdictOn also reports whether the results are enough to settle the exercise.
func verdictOn(exercise Exercise, results map[string]Verdict) (verdict Verdict, settled bool) {
	verdict, settled = Verdict{Exercise: exercise.ID, Status: Pass}, true
	for _, test := range exercise.Tests {
		result, known := results[test]
		if known && result.Status != Pass {
			result.Exercise = exercise.ID
			return result, true
		}
		settled = settled && known
		verdict.Output = cmp.Or(verdict.Output, result.Output)
	}
	return verdict, settled
}

// An attempt is one process's life.
type attempt struct {
	records map[string]Verdict
	output  *transcript
	exit    bounded.Exit
	flooded bool // we killed it for printing too much
}

var errFlood = errors.New("too much output")

func (s *session) attempt(ctx context.Context, tests []string, limits bounded.Limits, mute bool) (*attempt, error) {
	records := filepath.Join(s.scratch, "records")
	defer func() { _ = os.RemoveAll(records) }()
	running, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	a := &attempt{output: newTranscript(tests)}
	if !mute {
		a.output.onFlood = func() { cancel(errFlood) }
	}
	patterns := make([]string, len(tests))
	for i, test := range tests {
		patterns[i] = regexp.QuoteMeta(test)
	}
	env := s.job.Env
	if env == nil {
		env = os.Environ()
	}
	dir := s.job.Module.Path(s.job.Dir)
	if _, err := os.Stat(dir); err != nil {
		dir = s.scratch // the chapter exists only in the overlay
	}
	stopLooking := s.lookForEarlyFailure(records)
	defer stopLooking()
	var err error
	a.exit, err = bounded.Process{
		Argv: []string{s.program, "-test.v=test2json", "-test.paniconexit0", "-test.parallel=1",
			"-test.run=^(" + strings.Join(patterns, "|") + ")$"},
		Dir:      dir,
		Scratch:  s.scratch,
		Env:      append(slices.Clip(env), "LETSBUILD_RECORDS="+records),
		Limits:   limits,
		Sandbox:  s.job.Sandbox,
		Progress: records,
		Output:   a.output,
		Mute:     mute,
		Packages: s.packages,
	}.Run(running)
	if a.flooded = errors.Is(err, errFlood); err != nil && !a.flooded {
		return nil, err
	}
	a.output.flush()
	a.records = readRecords(records)
	return a, nil
}
