//go:build slow

package verify

import (
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestSlowWholeBooks(t *testing.T) {
	module := t.TempDir() + "/module"
	edit := func(file, old, replacement string) booktest.Edit {
		return booktest.Edit{File: file, Old: old, New: replacement}
	}
	fails := func(t *testing.T, only string, edits ...booktest.Edit) string {
		t.Helper()
		output, err := run(t, module, []string{only}, edits...)
		if err == nil {
			t.Errorf("verify passed:\n%s", output)
		}
		return output
	}

	t.Run("a sound book passes", func(t *testing.T) {
		output, err := run(t, module, nil)
		if err != nil {
			t.Error(err)
		}
		booktest.Contains(t, output, "ok   01-tally", "4 planted bugs, 1 other design", "ok   02-shared", "the label is --, want ||")
	})
	t.Run("a wrong solution stops its chapter", func(t *testing.T) {
		output := fails(t, "1", edit(tallyCode, "return Limit", "return 0"))
		booktest.Contains(t, output, "the solution fails", "a full tally is 0", "FAIL 01-tally")
		booktest.Lacks(t, output, "bug 1.1")
	})
	t.Run("every weak test and bad bug is reported in one run", func(t *testing.T) {
		const tests = "solutions/01-tally/tally_test.go"
		booktest.Contains(t, fails(t, "1",
			edit(tests, "t.Add(2)", "t.Add(2)\nt.Label()"),
			edit(tests, `exercise.Equal(t.Label(), "||", "the label")`, "_ = t"),
			edit(tallyBugs, "is 22", "is 23"),
			edit(tallyBugs, "clamp(t.N - delta)", "clamp(t.N - gamma)"),
			edit("solutions/01-tally/testdata/designs/loop/tally.go", "Limit", "8"),
		),
			"in the starter, exercise 1.2 passes unwritten",
			"up to 1.1 written, Test1_1_Add fails", "exercise 1.2 is not written yet",
			"exercise 1.2 does not catch bug wrong-mark",
			`the message for bug no-limit does not say "a full tally is 23"`,
			"bug subtracts: it does not compile", "undefined: gamma",
			"designs/loop: chapter 1 rejects this design",
		)
	})
	t.Run("a later chapter must accept an earlier design", func(t *testing.T) {
		output := fails(t, "2", edit("solutions/01-tally/testdata/designs/loop/tally.go", "t.N+delta", "max(2, t.N+delta)"))
		booktest.Contains(t, output, "designs/loop: chapter 2 rejects this design")
	})
	t.Run("a race that is caught by luck is reported", func(t *testing.T) {
		const tests = "solutions/02-shared/shared_test.go"
		output := fails(t, "no-lock",
			edit(tests, "func Test2_1_Bump(test *testing.T) {", "var runs int\n\nfunc Test2_1_Bump(test *testing.T) {\nif runs++; runs == 50 {\nreturn\n}"))
		booktest.Contains(t, output, "caught it in only 99 runs of 100")
	})
}
