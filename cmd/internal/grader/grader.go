// Package grader grades a class's submissions. Of each it takes only the
// student's non-test Go files; tests, harness and go.mod are the book's.
package grader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/sandbox"
)

// StateDir, inside the results folder, holds what lets grading go on where it stopped.
const StateDir = ".progress"

// A Grader grades submissions for one assignment.
type Grader struct {
	Assignment
	Out     string // the results folder
	Sandbox sandbox.Sandbox
	Jobs    int // chapters tested at once; 0 means one for each core
	// Progress, if set, hears of each finished submission, one call at a time.
	Progress func(done int, row *results.Row)
}

// Grade grades the submissions and writes the results to Out. It also returns
// how many runs it was spared by those saved there. If ctx's deadline passes,
// what is left is marked as failed; if ctx is cancelled, nothing is written.
func (g *Grader) Grade(ctx context.Context, submissions []*intake.Submission, notes []string) (*results.Grades, int, error) {
	state, unlock, err := g.claimOut()
	if err != nil {
		return nil, 0, err
	}
	defer unlock()
	m, err := newBuilder(g.Assignment, state, g.Sandbox)
	if err != nil {
		return nil, 0, err
	}
	defer func() { _ = os.RemoveAll(m.root) }()

	grades := &results.Grades{
		Version: results.Version, Cumulative: g.Cumulative, Protection: g.Sandbox.Description,
		MaxScore: g.Points(), Notes: notes, Rows: make([]results.Row, len(submissions)),
	}
	for _, c := range g.Chapters {
		for _, e := range c.Exercises {
			grades.Exercises = append(grades.Exercises, results.Exercise{ID: e.Number, Name: e.Name, Title: e.Title, Points: e.Points})
		}
	}
	if err := g.checkReferences(ctx, m); err != nil {
		return nil, 0, err
	}
	if err := g.gradeAll(ctx, m, submissions, grades.Rows); err != nil {
		return nil, 0, err
	}
	return grades, int(m.reused.Load()), grades.Write(g.Out)
}

func (g *Grader) jobs() int { return cmp.Or(g.Jobs, runtime.GOMAXPROCS(0)) }

func (g *Grader) workers(ctx context.Context) (*errgroup.Group, context.Context) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(g.jobs())
	return group, ctx
}

// checkReferences is never skipped for a saved run: the machine may have changed.
func (g *Grader) checkReferences(ctx context.Context, m *builder) error {
	// The first goes alone, or each worker would compile the harness.
	if err := m.checkReference(ctx, g.Chapters[0], g.jobs()); err != nil {
		return err
	}
	group, ctx := g.workers(ctx)
	for _, c := range g.Chapters[1:] {
		group.Go(func() error { return m.checkReference(ctx, c, 1) })
	}
	return group.Wait()
}

// gradeAll reads a submission only when a worker is nearly free for it, so
// that a class of any size has only a few in memory.
func (g *Grader) gradeAll(parent context.Context, m *builder, submissions []*intake.Submission, rows []results.Row) error {
	var (
		mu   sync.Mutex
		done int
	)
	group, ctx := g.workers(parent)
	for i, s := range submissions {
		work, refusal := s.Read(m.wanted)
		files := work.Files()
		row, outcomes, left := &rows[i], make([]outcome, len(g.Chapters)), len(g.Chapters)
		*row = results.Row{Origin: s.Origin, Notes: work.Notes}
		if refusal != nil {
			row.Refused = clip(refusal.Error(), 1000)
		}
		for j, c := range g.Chapters {
			group.Go(func() (err error) {
				if refusal != nil {
					outcomes[j] = allMarked(c, results.Refused, "")
				} else if outcomes[j], err = m.gradeChapter(ctx, c, files); err != nil {
					if !errors.Is(parent.Err(), context.DeadlineExceeded) {
						return fmt.Errorf("%s, chapter %d: %w", s.Source, c.Number, err)
					}
					outcomes[j] = allMarked(c, results.Failed, "The time for the whole submission ran out before this chapter was finished.")
				}
				mu.Lock()
				defer mu.Unlock()
				if left--; left == 0 {
					total(row, outcomes)
					if done++; g.Progress != nil {
						g.Progress(done, row)
					}
				}
				return nil
			})
		}
		if errors.Is(ctx.Err(), context.Canceled) {
			return cmp.Or(group.Wait(), ctx.Err())
		}
	}
	return group.Wait()
}

const maxNotes = 40

func total(row *results.Row, outcomes []outcome) {
	for _, o := range outcomes {
		row.Marks = append(row.Marks, o.marks...)
		for _, note := range o.notes {
			if !slices.Contains(row.Notes, note) { // each chapter repeats those on the ones before it
				row.Notes = append(row.Notes, note)
			}
		}
	}
	for _, mark := range row.Marks {
		row.Score += mark.Score
	}
	if extra := len(row.Notes) - maxNotes; extra > 0 {
		row.Notes = append(slices.Clone(row.Notes[:maxNotes]), fmt.Sprintf("and %d more", extra))
	}
	for i, note := range row.Notes {
		row.Notes[i] = clip(note, 500)
	}
}
