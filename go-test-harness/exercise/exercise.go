// Package exercise wraps the tests of an exercise, so that an unwritten
// function or a panic fails that exercise alone, with a message that teaches.
//
//	func Test1_1_Retain(test *testing.T) {
//		ex := exercise.Begin(test)
//		ex.Case("adds one to the count", func(t *thread.Thread) {
//			...
//			exercise.Equal(rt.Count(t, dog), 2, "after one Retain, the count")
//		})
//	}
package exercise

import (
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// maxStack makes endless recursion fail at once, not after a gigabyte.
const maxStack = 32 << 20

var testName = regexp.MustCompile(`^Test(\d+)_(\d+|[A-Z])_`)

// An Exercise is one test of one exercise, in progress.
type Exercise struct {
	test   *testing.T
	record record
	passed int
}

// Begin starts a test, whose name gives the exercise: Test3_2_Anything is a
// test of exercise 3.2, and Test3_A_Anything of challenge 3.A. The test passes
// if it has cases and they all pass. An unwritten challenge skips it.
func Begin(test *testing.T) *Exercise {
	test.Helper()
	number := testName.FindStringSubmatch(test.Name())
	if number == nil {
		test.Fatalf("%s does not name an exercise: a test of 3.2 is called Test3_2_Something", test.Name())
	}
	debug.SetMaxStack(maxStack)
	e := &Exercise{test: test, record: record{Test: test.Name(), Exercise: number[1] + "." + number[2]}}
	test.Cleanup(e.finish)
	return e
}

// Case runs body on a new thread, which does not exit. The sentence says what
// should be true. A failure ends the test, so the learner sees one thing to
// fix, and a case may rely on those before it.
func (e *Exercise) Case(sentence string, body func(t *thread.Thread)) {
	e.test.Helper()
	e.Advised(sentence, "", body)
}

// Advised is Case, with advice to follow a failure whose own words may not
// lead to its usual cause.
func (e *Exercise) Advised(sentence, advice string, body func(t *thread.Thread)) {
	e.test.Helper()
	e.run(sentence, func() (*thread.Panic, string) {
		return thread.Catch(func() { body(thread.New("main")) }), strings.TrimRight("\n\n"+advice, "\n")
	})
}

// Race is a case that must hold in every order that the explorer tries. A
// failure shows the schedule, and then advice on what to look for in it.
func (e *Exercise) Race(sentence, advice string, program func(t *thread.Thread)) {
	e.test.Helper()
	e.run(sentence, func() (*thread.Panic, string) {
		failure := thread.Explore(program).Failure
		switch {
		case failure == nil:
			return nil, ""
		case len(failure.Steps) == 0:
			return failure.Cause, ""
		}
		return failure.Cause, strings.TrimRight("\n\n"+failure.Schedule()+"\n\n"+advice, "\n")
	})
}

func (e *Exercise) run(sentence string, attempt func() (cause *thread.Panic, evidence string)) {
	e.test.Helper()
	e.record.Case = sentence
	cause, evidence := attempt()
	if cause == nil {
		e.passed++
		e.record.Case = ""
		return
	}
	var stub NotWritten
	if errors.As(cause, &stub) {
		e.record.Status, e.record.Stub, e.record.Message = unwritten, string(stub), stub.Error()
		if stub.isChallenge() {
			e.test.Skip(stub)
		}
		e.test.Fatal(stub)
	}
	e.record.Status, e.record.Message = failed, explain(cause)+evidence
	e.test.Fatalf("exercise %s: %s\n%s", e.record.Exercise, sentence, e.record.Message)
}

// explain adds the line to a panic whose own words do not say where it was.
func explain(cause *thread.Panic) string {
	var (
		check checkFailure
		fault *heap.Fault
	)
	if errors.As(cause, &check) || errors.As(cause, &fault) {
		return cause.Error()
	}
	message := cause.Error()
	if cause.Unwrap() == nil || strings.HasPrefix(message, "runtime error") {
		message = "panic: " + message
	}
	if cause.Site() != "" {
		message += fmt.Sprintf("\n\n    at %s", cause.Site())
	}
	return message
}
