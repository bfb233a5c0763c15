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
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/sandbox"
	"github.com/letsbuild/letsbuild/site/edition"
)

// StateDir, inside the results folder, holds what lets grading go on where it stopped.
const StateDir = ".progress"

// A Grader grades submissions for one assignment.
type Grader struct {
	Assignment
	Out     string // the results folder
	Sandbox sandbox.Sandbox
	Jobs    int     // chapters tested at once; 0 means one for each core
	Export  *Export // the gradebook to fill, if any
	// Single is for an autograder, which sees one submission at a time and never the class.
	Single bool
	// Progress, if set, hears of each finished submission, one call at a time.
	Progress func(done int, row *results.Row)
}

// A Result is what Grade did.
type Result struct {
	*results.Grades
	Reused  int    // runs that it was spared by those saved in Out
	Summary string // for the instructor
}

// Grade grades the submissions and adds them to the results in Out. If ctx's
// deadline passes, what is left is marked as failed; if ctx is cancelled,
// nothing is written.
func (g *Grader) Grade(ctx context.Context, submissions []*intake.Submission, notes []string) (*Result, error) {
	state, unlock, err := g.claimOut()
	if err != nil {
		return nil, err
	}
	defer unlock()
	grades, err := g.newGrades(submissions, notes)
	if err != nil {
		return nil, err
	}
	earlier, err := g.readEarlier()
	if err != nil {
		return nil, err
	}
	otherLab := isOtherLab(earlier, grades)
	if otherLab {
		earlier = &results.Grades{}
	} else if g.Export == nil {
		g.Export = g.recallExport()
	}
	if earlier.Assignment != "" && g.File == "" {
		return nil, AssignmentError{fmt.Errorf("the results in %s follow %s, whose points and overrides would be lost; give --assignment again", g.Out, earlier.Assignment)}
	}
	class, _ := merge(earlier.Rows, grades.Rows)
	if _, _, err := g.placeOverrides(class); err != nil { // now, and not after an hour's grading
		return nil, err
	}

	m, err := newBuilder(g.Assignment, state, g.Sandbox)
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(m.root) }()
	if err := g.checkReferences(ctx, m); err != nil {
		return nil, err
	}
	if err := g.gradeAll(ctx, m, submissions, grades.Rows); err != nil {
		return nil, err
	}

	var kept []results.Row
	if grades.Rows, kept = merge(earlier.Rows, grades.Rows); len(kept) > 0 && !sameTerms(earlier, grades) {
		return nil, fmt.Errorf("the results are unchanged: %s was graded on other exercises, tests or credit than these, and is not in this run (%d such).\n"+
			"Give every download again, or choose another folder", kept[0].Source, len(kept))
	}
	result := &Result{Grades: grades, Reused: int(m.reused.Load())}
	return result, g.publish(result, len(kept), otherLab)
}

func (g *Grader) newGrades(submissions []*intake.Submission, notes []string) (grades *results.Grades, err error) {
	grades = &results.Grades{
		Version: results.Version, Cumulative: g.Cumulative, Separate: g.Separate, Protection: g.Sandbox.Description,
		Assignment: g.File, Basis: g.basis(), MaxScore: g.Total(), Notes: notes,
	}
	for _, e := range g.Exercises() {
		grades.Exercises = append(grades.Exercises, results.Exercise{ID: e.Number, Name: e.Name, Title: e.Title, Points: g.PointsOf(e)})
	}
	for _, s := range submissions {
		grades.Rows = append(grades.Rows, results.Row{Origin: s.Origin})
	}
	grades.Edition, err = edition.ID(g.Book)
	return grades, err
}

// publish settles the scores and writes every file of the results.
func (g *Grader) publish(r *Result, kept int, otherLab bool) error {
	if err := g.adjust(r.Grades); err != nil {
		return err
	}
	names := collate.New(language.Und, collate.Numeric)
	slices.SortStableFunc(r.Rows, func(a, b results.Row) int { return names.CompareString(a.Name, b.Name) })
	if otherLab {
		dir, err := g.setAside()
		if err != nil {
			return err
		}
		r.Summary = fmt.Sprintf("\n%s held results for other chapters. Those are now in %s.\n", g.Out, dir)
	}
	if err := r.Write(g.Out); err != nil {
		return err
	}
	entered, err := g.fill(r.Grades)
	r.Summary += g.summary(r.Grades, kept, r.Reused) + entered
	return err
}

func (g *Grader) jobs() int { return cmp.Or(g.Jobs, runtime.GOMAXPROCS(0)) }

func (g *Grader) workers(ctx context.Context) (*errgroup.Group, context.Context) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(g.jobs())
	return group, ctx
}

// checkReferences is never skipped for a saved run: the machine may have changed.
func (g *Grader) checkReferences(ctx context.Context, m *builder) error {
	parts := g.parts()
	// The first goes alone, or each worker would compile the harness.
	if err := m.checkReference(ctx, parts[0], g.jobs()); err != nil {
		return err
	}
	group, ctx := g.workers(ctx)
	for _, c := range parts[1:] {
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
	parts := g.parts()
	for i, s := range submissions {
		work, refusal := s.Read(m.wanted)
		refusal = cmp.Or(refusal, g.checkEditions(work))
		files := work.Files()
		row, outcomes, left := &rows[i], make([]outcome, len(parts)), len(parts)
		*row = results.Row{Origin: s.Origin, Notes: work.Notes, Sum: files.Sum()[:16]}
		if refusal != nil {
			row.Refused = clip(refusal.Error(), 1000)
		} else {
			row.Doubt = m.wrongLab(s, work)
		}
		for j, c := range parts {
			group.Go(func() (err error) {
				if refusal != nil {
					outcomes[j] = g.allMarked(c, results.Refused, "")
				} else if outcomes[j], err = m.gradeChapter(ctx, c, files); err != nil {
					if !errors.Is(parent.Err(), context.DeadlineExceeded) {
						return fmt.Errorf("%s, chapter %d: %w", s.Source, c.Number, err)
					}
					outcomes[j] = g.allMarked(c, results.Failed, "The time for the whole submission ran out before this chapter was finished.")
				}
				mu.Lock()
				defer mu.Unlock()
				if left--; left == 0 {
					total(row, outcomes)
					g.score(row, Override{})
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
		row.Marks, row.Copied = append(row.Marks, o.marks...), append(row.Copied, o.copied...)
		for _, note := range o.notes {
			if !slices.Contains(row.Notes, note) { // each chapter repeats those on the ones before it
				row.Notes = append(row.Notes, note)
			}
		}
	}
	if extra := len(row.Notes) - maxNotes; extra > 0 {
		row.Notes = append(slices.Clone(row.Notes[:maxNotes]), fmt.Sprintf("and %d more", extra))
	}
	for i, note := range row.Notes {
		row.Notes[i] = clip(note, 500)
	}
}
