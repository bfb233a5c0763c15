//go:build slow

package grader

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/cmd/internal/progress"
	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// Every alteration is in one of these workspaces, which are really built.
func TestSlowCheckAndGradeAgreeOnEveryExercise(t *testing.T) {
	t.Setenv("GOFLAGS", "-trimpath") // so that the folders share a build cache
	b := smallBook()
	g, seen := newGrader(t, b, ""), map[verdict.Status]bool{}
	g.Cumulative = true
	asMark := map[verdict.Status]results.Status{verdict.Pass: results.Passed, verdict.Fail: results.Failed, verdict.Unwritten: results.NotWritten}
	mixes := slices.Collect(slices.Chunk(shuffledAlterations(rand.New(rand.NewPCG(3, 4))), 4))
	var (
		roots       []string
		submissions []*intake.Submission
	)
	for i, names := range mixes {
		roots = append(roots, altered(b, names).write(t, t.TempDir()))
		submissions = append(submissions, must(intake.One(roots[i])))
	}
	grades, err := g.Grade(t.Context(), submissions, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, names := range mixes {
		tracker := progress.Tracker{Book: b, Workspace: &workspace.Workspace{Root: roots[i]}}
		marks := grades.Rows[i].Marks
		for _, r := range must(tracker.CheckAll(t.Context())) {
			for _, v := range r.Verdicts {
				if seen[v.Status] = true; marks[0].Status != asMark[v.Status] {
					t.Errorf("with %q, check gives %+v, and grade %+v", names, v, marks[0])
				}
				marks = marks[1:]
			}
		}
	}
	if len(seen) != len(asMark) {
		t.Errorf("check gave only %v, so the sample proves little", seen)
	}
}
