// Package runner builds one chapter's tests, runs them within limits and has
// package verdict judge what they leave.
package runner

import (
	"context"
	"errors"
	"os"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/bounded"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// A Job is the checking of one chapter.
type Job struct {
	// Jobs may share the module's folder and run at once: nothing is written there.
	Module    gobuild.Module
	Dir       string // "chapters/03-refcount-table"
	Exercises []verdict.Exercise

	Limits  verdict.Limits
	Sandbox bounded.Sandbox
	// Env is the tests' environment; nil means this process's.
	Env []string
	// OnEarlyFailure, if set, is called once, from another goroutine, if the
	// first failure is known while later exercises are taking their time.
	OnEarlyFailure func(soFar verdict.Report)
}

// Check returns a verdict for every exercise of the job. Whatever the code
// does ends up in the report. An error means that no verdict could be reached:
// Go is missing or too old, the machine failed, or ctx was cancelled.
func Check(ctx context.Context, job Job) (*verdict.Report, error) {
	scratch, err := gobuild.NewScratch()
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	program, err := Build(ctx, job.Module, job.Dir, scratch)
	if failure, ok := errors.AsType[*gobuild.Error](err); ok {
		return verdict.NotBuilt(job.Exercises, failure.Problems), nil
	} else if err != nil {
		return nil, err
	}
	return program.CheckIn(ctx, job, scratch)
}
