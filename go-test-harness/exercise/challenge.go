package exercise

import (
	"errors"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// isChallenge reports whether the stub is a challenge's, numbered like 7.A.
func (n NotWritten) isChallenge() bool { return n != "" && n[len(n)-1] >= 'A' }

// Exposes is the inverse of [Exercise.Race], for a learner's test of flawed
// code: the case passes only if program fails in some order of its threads.
func (e *Exercise) Exposes(sentence, advice string, program func(t *thread.Thread)) {
	e.test.Helper()
	e.Case(sentence, func(*thread.Thread) {
		restore := runtrace.Mute()
		failure := thread.Explore(program).Failure
		restore()
		if failure == nil {
			Failf("%s", strings.TrimSpace("the flaw went unseen: nothing failed, in any order that the explorer tried\n\n"+advice))
		}
		if _, stub := errors.AsType[NotWritten](failure.Cause); stub {
			panic(failure.Cause)
		}
	})
}
