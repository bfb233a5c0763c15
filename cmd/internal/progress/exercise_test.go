package progress

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
	"github.com/letsbuild/letsbuild/site/verdict"
)

func TestTheLineAtFaultIsInTheFunctionThatIsNamedOrRanLast(t *testing.T) {
	w := &workspace.Workspace{Root: t.TempDir()}
	e := &book.Exercise{Chapter: &book.Chapter{Folder: "01-a"}, File: "a.go", Functions: []string{"T.Get", "T.GetAll"}}
	booktest.Must(t, os.MkdirAll(filepath.Dir(w.Path(e.Path())), 0o755))
	booktest.Must(t, os.WriteFile(w.Path(e.Path()), []byte("package a\nfunc (T) Get() {}\nfunc (T) GetAll() {}\n"), 0o644))
	inGet, inGetAll := e.Path()+":2", e.Path()+":3"
	for _, c := range []struct {
		message string
		lines   []string
		want    int
	}{
		{"after Get(dog)", []string{inGetAll, inGet}, 2},
		{"GetAll's result", nil, 3},
		{"Get and GetAll differ", []string{inGetAll, inGet}, 3},
		{"the count is 2", []string{"chapters/00-other/a.go:2", inGetAll}, 3},
		{"the count is 2", nil, 2},
	} {
		if got := LineAtFault(w, e, verdict.Verdict{Message: c.message, Lines: c.lines}); got != c.want {
			t.Errorf("for %q after %v the line is %d, want %d", c.message, c.lines, got, c.want)
		}
	}
}
