package progress

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestTheLineAtFaultIsNeverAGuessBetweenFunctions(t *testing.T) {
	w := &workspace.Workspace{Root: t.TempDir()}
	e := &book.Exercise{Chapter: &book.Chapter{Folder: "01-a"}, File: "a.go", Functions: []string{"T.Get", "T.GetAll"}}
	booktest.Must(t, os.MkdirAll(filepath.Dir(w.Path(e.Path())), 0o755))
	booktest.Must(t, os.WriteFile(w.Path(e.Path()), []byte("package a\nfunc (T) Get() {}\nfunc (T) GetAll() {}\n"), 0o644))
	for failure, want := range map[string]int{"after Get(dog)": 2, "GetAll's result": 3, "Get and GetAll differ": 0, "the count is 2": 0} {
		if got := LineAtFault(w, e, failure); got != want {
			t.Errorf("for %q the line is %d, want %d", failure, got, want)
		}
	}
}
