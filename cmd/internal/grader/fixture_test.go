package grader

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	harness "github.com/letsbuild/letsbuild/go-test-harness"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// The small book in testdata has exercises 1.1 and 1.2 in addGo, 1.3 in zeroGo
// and 2.1 in totalGo. They are worth 1, 2, 4 and 8 points. Challenge 2.A has none.
const (
	sumsDir  = "chapters/01-sums/"
	addGo    = sumsDir + "add.go"
	zeroGo   = sumsDir + "zero.go"
	sumsTest = sumsDir + "sums_test.go"
	totalGo  = "chapters/02-totals/total.go"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func smallBook() *book.Book {
	files := fstest.MapFS{}
	for prefix, from := range map[string]fs.FS{"": os.DirFS("testdata/book"), "go-test-harness/": harness.Files} {
		_ = fs.WalkDir(from, ".", func(name string, entry fs.DirEntry, err error) error {
			if !must(entry, err).IsDir() {
				files[prefix+name] = &fstest.MapFile{Data: must(fs.ReadFile(from, name))}
			}
			return nil
		})
	}
	return must(book.Load(files))
}

// A work is the files that one student hands in.
type work map[string][]byte

// solved returns every chapter of b, finished.
func solved(b *book.Book) work {
	w := work{"go.mod": edition.GoMod()}
	for _, c := range b.Chapters {
		maps.Copy(w, must(edition.Chapter(b, c, edition.All)))
	}
	return w
}

func (w work) with(name, text string) work {
	w = maps.Clone(w)
	w[name] = []byte(text)
	return w
}

func (w work) without(name string) work {
	w = maps.Clone(w)
	delete(w, name)
	return w
}

func (w work) and(other map[string][]byte) work {
	w = maps.Clone(w)
	maps.Copy(w, other)
	return w
}

func (w work) edit(name, old, replacement string) work {
	if !strings.Contains(string(w[name]), old) {
		panic(name + " has no " + old)
	}
	return w.with(name, strings.ReplaceAll(string(w[name]), old, replacement))
}

func (w work) write(tb testing.TB, dir string) string {
	tb.Helper()
	for name, data := range w {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			tb.Fatal(err)
		}
		if err := os.WriteFile(name, data, 0o644); err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

func newGrader(t *testing.T, b *book.Book, chapters string) *Grader {
	return &Grader{Assignment: Assignment{Book: b, Chapters: must(SelectChapters(b, chapters))}, Out: t.TempDir()}
}

// A student is some work and the grade that it deserves.
type student struct {
	work  work
	score float64
	says  string // part of the feedback file
}

type class map[string]student

func (c class) grade(ctx context.Context, t *testing.T, g *Grader) (*Result, error) {
	dir := t.TempDir()
	for name, s := range c {
		s.work.write(t, filepath.Join(dir, name))
	}
	batch := must(intake.Open(dir))
	defer func() { _ = batch.Close() }()
	return g.Grade(ctx, batch.Submissions, nil)
}

// check grades the class, and returns how many saved runs were used.
func (c class) check(t *testing.T, g *Grader) (reused int) {
	t.Helper()
	grades, err := c.grade(t.Context(), t, g)
	if err != nil {
		t.Fatal(err)
	}
	if len(grades.Rows) != len(c) {
		t.Errorf("got %d rows, want %d", len(grades.Rows), len(c))
	}
	for _, row := range grades.Rows {
		want, feedback := c[row.Name], string(must(os.ReadFile(filepath.Join(g.Out, row.Feedback))))
		if row.Score != want.score || !strings.Contains(feedback, want.says) {
			t.Errorf("want %v points and %q, got\n%s", want.score, want.says, feedback)
		}
	}
	return grades.Reused
}
