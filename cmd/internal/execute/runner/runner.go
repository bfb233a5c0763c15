// Package runner builds one chapter's tests, runs them within limits and gives
// a verdict for each exercise. A pass needs a completion record from every
// test that was expected: exit codes and printed text earn nothing.
package runner

import (
	"context"
	"errors"
	"os"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/bounded"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
)

// An Exercise names the tests that must pass.
type Exercise struct {
	ID    string   // "3.2"
	Tests []string // top-level test functions; append private ones here
}

// A Job is the checking of one chapter.
type Job struct {
	// Module is the workspace. Jobs may share one folder and run at once, each
	// with its own overlay: nothing is written there.
	Module    gobuild.Module
	Dir       string // "chapters/03-refcount-table"
	Exercises []Exercise

	Limits  bounded.Limits
	Sandbox bounded.Sandbox
	// Env is the tests' environment; nil means this process's.
	Env []string
	// OnEarlyFailure, if set, is called once, from another goroutine, if the
	// first failure is known while later exercises are taking their time.
	OnEarlyFailure func(soFar Report)
}

// Check returns a verdict for every exercise of the job. Whatever the code
// does ends up in the report. An error means that no verdict could be reached:
// Go is missing or too old, the machine failed, or ctx was cancelled.
func Check(ctx context.Context, job Job) (*Report, error) {
	scratch, err := gobuild.NewScratch()
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	program, err := Build(ctx, job.Module, job.Dir, scratch)
	if failure, ok := errors.AsType[*gobuild.Error](err); ok {
		return brokenReport(job.Exercises, failure), nil
	} else if err != nil {
		return nil, err
	}
	return program.checkIn(ctx, job, scratch)
}
