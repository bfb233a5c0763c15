package grader

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

func TestCredit(t *testing.T) {
	b := smallBook()
	sound, g := solved(b), newGrader(t, b, "")
	wrong, broken := sound.edit(addGo, "return a + b", "return a - b"), sound.edit(addGo, "return a + b", "return a +")
	borrowed := sound.and(must(edition.Borrowed(b, b.Chapter(1))))
	class{
		"sound":          {sound, 15, "15 of 15"},
		"one mistake":    {wrong, 14, "1 + 2 is -1, want 3"},
		"a broken file":  {broken, 12, "1.1 to 1.2: did not build\n\n  chapters/01-sums/add.go:"},
		"a missing file": {sound.without(zeroGo), 11, "lacks chapters/01-sums/zero.go"},
		"no chapter 2":   {sound.without(totalGo), 7, "not handed in"},
		"borrowed":       {borrowed, 8, "earns nothing"},
		"supplied file":  {sound.edit(sumsDir+"supplied.go", "2", "3"), 15, "differs from the supplied file"},
		"adds to a supplied file": {
			sound.edit(sumsDir+"supplied.go", "const two", "const twice").edit(addGo, "* two", "* twice"),
			15, "needs the changes made to chapters/01-sums/supplied.go",
		},
		"a deleted function":   {sound.replace("func Double(", "func doubled("), 13, "chapter 1 lacks Double"},
		"a package of its own": {sound.usingPackage(sumsDir+"dbg", sumsDir, "sums"), 15, "15 of 15"},
		"a retired file":       {sound.rename(suppliedGo, sumsDir+"player.go"), 15, "15 of 15"},
		"an essay":             {work{"essay.pdf": nil}, 0, "could not be read"},
		"own helper": {
			sound.with(sumsDir+"plus.go", "package sums\n\nvar Plus = Add\n").edit(totalGo, "sums.Add", "sums.Plus"),
			15, "compiles only over the submission's own earlier chapters",
		},
	}.check(t, g)

	g.Cumulative, g.Out = true, t.TempDir()
	class{
		"sound":         {sound, 15, ""},
		"one mistake":   {wrong, 6, "1 + 2 + 3 is -4, want 6"},
		"a broken file": {broken, 12, "chapter 1 does not compile, so chapter 2 was graded over the reference's"},
		"borrowed":      {borrowed, 8, "earns nothing"},
	}.check(t, g)
}

func privateTest(name, check string) work {
	return work{"week 1/more_test.go": []byte(`package sums_test

import (
	"testing"

	"` + book.Module + `/go-test-harness/exercise"
	"` + book.Module + `/go-test-harness/thread"
	sums "` + book.Module + `/solutions/01-sums"
)

func ` + name + `(test *testing.T) {
	exercise.Begin(test).Case("adds others", func(*thread.Thread) { exercise.Equal(` + check + `, "the sum") })
}
`)}
}

func TestAPrivateTestCatchesAHardCodedAnswer(t *testing.T) {
	b := smallBook()
	g, hardCoded := newGrader(t, b, "1"), solved(b).edit(addGo, "return a + b", "return 3")
	class{"ana": {hardCoded, 7, ""}}.check(t, g)
	g.Private = must(LoadPrivateTests(b, g.Chapters, privateTest("Test1_1_Others", "sums.Add(5, 5), 10").write(t, t.TempDir())))
	class{"ana": {hardCoded, 6, "the sum is 3, want 10"}}.check(t, g)
}

func TestAFaultyPrivateTestCostsNoStudent(t *testing.T) {
	b := smallBook()
	g := newGrader(t, b, "1")
	if _, err := LoadPrivateTests(b, g.Chapters, privateTest("TestOthers", "1, 1").write(t, t.TempDir())); err == nil ||
		!strings.Contains(err.Error(), "TestOthers names no exercise") {
		t.Errorf("got %v, want the test's name refused", err)
	}
	g.Private = must(LoadPrivateTests(b, g.Chapters, privateTest("Test1_1_Others", "sums.Add(5, 5), 11").write(t, t.TempDir())))
	if _, err := (class{"ana": {work: solved(b)}}).grade(t.Context(), t, g); err == nil || !strings.Contains(err.Error(), "Test1_1_Others") {
		t.Errorf("got %v, want grading to stop and name the test", err)
	}
}

func TestGradingGoesOnWhereItStopped(t *testing.T) {
	b := smallBook()
	g := newGrader(t, b, "1")
	c := class{"ana": {solved(b), 7, ""}, "ben": {solved(b).without(zeroGo), 3, ""}}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	g.Jobs, g.Progress = 1, func(int, *results.Row) { interrupt() }
	if _, err := c.grade(ctx, t, g); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the interruption", err)
	}
	if _, err := os.Stat(filepath.Join(g.Out, "grades.csv")); err == nil {
		t.Error("half a class was written as its grades")
	}
	if reused := c.check(t, g); reused != 1 {
		t.Errorf("%d runs were reused, want only ana's", reused)
	}
}

func TestResultsNeverGoAmongOtherFiles(t *testing.T) {
	b := smallBook()
	g := newGrader(t, b, "1")
	work{"feedback/mine.txt": nil}.write(t, g.Out)
	if _, err := g.Grade(t.Context(), nil, nil); err == nil || !strings.Contains(err.Error(), "holds other files") {
		t.Errorf("got %v, want the folder refused", err)
	}
}

func TestSelectChapters(t *testing.T) {
	b := smallBook()
	for list, want := range map[string]string{"": "1,2", "1-2": "1,2", "2, 1": "1,2", "1 – 2": "1,2", "totals": "2", "01-sums": "1", "2-1": "", "1-3": "", "1,": ""} {
		chapters, err := SelectChapters(b, list)
		if got := (Assignment{Chapters: chapters}).ChapterList(); got != want || (err != nil) != (want == "") {
			t.Errorf("%q gives %q, %v; want %q", list, got, err, want)
		}
	}
}
