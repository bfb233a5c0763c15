package progress

import (
	"testing"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
	"github.com/letsbuild/letsbuild/site/verdict"
)

func TestAPassOnRealThreadsMustBeRepeatedBeforeItIsTrusted(t *testing.T) {
	b, err := book.Embedded()
	booktest.Must(t, err)
	tracker := &Tracker{Book: b}
	result := func(exercise string, status verdict.Status) *Result {
		e, err := b.FindExercise(exercise)
		booktest.Must(t, err)
		return &Result{Chapter: e.Chapter, Report: verdict.Report{Verdicts: []verdict.Verdict{{Exercise: exercise, Status: status}}}}
	}
	for _, r := range []*Result{result("1.1", verdict.Pass), result("12.1", verdict.Pass), result("12.6", verdict.Fail)} {
		if n := tracker.recheckFor(r, nil); n != 0 {
			t.Errorf("%+v wants %d more runs, but no luck went into it", r.Verdicts, n)
		}
	}
	before := result("12.6", verdict.Fail)
	for _, want := range []int{2, 1, 0, 0} {
		r := result("12.6", verdict.Pass)
		if r.Rechecks = tracker.recheckFor(r, before); r.Rechecks != want {
			t.Fatalf("a pass of 12.6 wants %d more runs, want %d", r.Rechecks, want)
		}
		before = r
	}
}
