package runner

import (
	"context"
	"fmt"
	"os"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/bounded"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
)

// A Program is one chapter's compiled tests, for a caller that runs them many times.
type Program struct {
	Path     string
	packages []gobuild.Package
}

// Build compiles the tests of dir into the folder scratch. If the code is at
// fault, the error is a [*gobuild.Error].
func Build(ctx context.Context, module gobuild.Module, dir, scratch string) (*Program, error) {
	packages, err := module.Chapters(dir)
	if err != nil {
		return nil, err
	}
	if refused := gobuild.Refused(packages); len(refused) > 0 {
		return nil, &gobuild.Error{Problems: refused}
	}
	path, err := module.With(bounded.Watchdog(packages)).BuildTest(ctx, scratch, dir)
	if err != nil {
		return nil, err
	}
	return &Program{Path: path, packages: packages}, nil
}

// Check is [Check] without the build. Calls may run at once, but not in a
// sandbox, which would not hold the program.
func (p *Program) Check(ctx context.Context, job Job) (*Report, error) {
	scratch, err := gobuild.NewScratch()
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	return p.checkIn(ctx, job, scratch)
}

func (p *Program) checkIn(ctx context.Context, job Job, scratch string) (*Report, error) {
	for _, exercise := range job.Exercises {
		if len(exercise.Tests) == 0 {
			return nil, fmt.Errorf("exercise %s has no tests", exercise.ID)
		}
	}
	s := &session{job: job, packages: p.packages, scratch: scratch, program: p.Path, results: map[string]Verdict{}}
	if err := s.runAll(ctx); err != nil {
		return nil, err
	}
	report := s.soFar(map[string]Verdict{})
	return &report, nil
}
