//go:build slow

package mutate

import (
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestSlowSurvivorsNeedReasons(t *testing.T) {
	const survivor = "clamp | if n > Limit { | > becomes >="
	module := t.TempDir() + "/module"
	run := func(exercises int, edits ...booktest.Edit) (string, error) {
		var output strings.Builder
		b := booktest.Load(t, edits...)
		err := Run(t.Context(), Options{Book: b, ModuleDir: module, Exercises: b.Exercises()[:exercises], Output: &output})
		return output.String(), err
	}

	output, err := run(3, booktest.Edit{File: excuses, New: "clamp | gone\n\tOnce true."})
	if err == nil {
		t.Error("a survivor without a reason was accepted")
	}
	booktest.Contains(t, output, "# solutions/01-tally/tally.go:14: survives\n"+survivor+"\n", excuses+":1: this mutant is caught or no longer exists",
		"FAIL 01-tally", "caught 4 of 5", "ok   02-shared", "dropped locks 3 of 3", "FAIL all")

	output, err = run(1, booktest.Edit{File: excuses, New: survivor + "\r\n\tAt the limit, both give Limit.\r\n"})
	if err != nil {
		t.Error(err)
	}
	booktest.Contains(t, output, "ok   01-tally", "caught 4 of 5 (80.0%; 0 by timeout), 1 equivalent")
}
