package verdict

import (
	"testing"

	"github.com/letsbuild/letsbuild/site/book"
)

func TestLineIsTheFunctionThatTheFailurePointsAt(t *testing.T) {
	const source = "package p\nfunc Retain() {\n}\nfunc Release() {\n}\nfunc other() {\n}\n"
	const retain, release = 2, 4
	e := &book.Exercise{Chapter: &book.Chapter{}, File: "table.go", Functions: []string{"Retain", "Release"}}
	ranLast := []string{e.Path() + ":3"}
	trail := "\n\n    at " + e.Path() + ":3, called from table.go:5, called from table.go:7"
	for name, c := range map[string]struct {
		v    Verdict
		want int
	}{
		"nothing to go by":        {Verdict{}, retain},
		"the last to run":         {Verdict{Lines: []string{e.Path() + ":5", e.Path() + ":3"}}, release},
		"the last step shown":     {Verdict{Message: "spins\n\ntable.go:3 a\ntable.go:5 b\nlock.go:3 c", Lines: ranLast}, release},
		"a line beats a name":     {Verdict{Case: "Retain works", Message: "spins\n\ntable.go:5 b"}, release},
		"a name among the lines":  {Verdict{Case: "Retain works", Message: "spins\n\ntable.go:3 a\ntable.go:5 b"}, retain},
		"the line of a panic":     {Verdict{Message: "index out of range" + trail}, retain},
		"the caller with no lock": {Verdict{Message: "used the counts without holding stripe 0" + trail}, release},
		"the outer call":          {Verdict{Message: "Release(Retain(dog)) is 1, want 2"}, release},
	} {
		if got := c.v.Line(e, []byte(source)); got != c.want {
			t.Errorf("%s: line %d, want %d", name, got, c.want)
		}
	}
}
