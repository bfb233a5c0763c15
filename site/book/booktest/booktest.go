// Package booktest gives the tools' tests a book of two tiny chapters, which
// they can edit, and which does not change when the real book does.
package booktest

import (
	_ "embed"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	harness "github.com/letsbuild/letsbuild/go-test-harness"
	"github.com/letsbuild/letsbuild/site/book"
)

//go:embed book.txtar
var archive []byte

// An Edit replaces the first Old in File with New. With no Old it writes the
// whole file, and with neither it deletes the file.
type Edit struct{ File, Old, New string }

// Load returns the book, with the real harness, after edits.
func Load(t testing.TB, edits ...Edit) *book.Book {
	t.Helper()
	b, err := book.Load(Files(t, edits...))
	Must(t, err)
	return b
}

// Files returns what Load reads.
func Files(t testing.TB, edits ...Edit) fstest.MapFS {
	t.Helper()
	files := fstest.MapFS{}
	for _, f := range txtar.Parse(archive).Files {
		files[f.Name] = &fstest.MapFile{Data: []byte(strings.ReplaceAll(string(f.Data), "MODULE", book.Module))}
	}
	for _, pattern := range []string{"exercise/*.go", "heap/*.go", "thread/*.go", "runtrace/*.go", "internal/*/*.go"} {
		names, _ := fs.Glob(harness.Files, pattern)
		for _, name := range names {
			data, err := harness.Files.ReadFile(name)
			Must(t, err)
			files["go-test-harness/"+name] = &fstest.MapFile{Data: data}
		}
	}
	for _, e := range edits {
		switch {
		case e.Old == "" && e.New == "":
			delete(files, e.File)
		case e.Old == "":
			files[e.File] = &fstest.MapFile{Data: []byte(e.New)}
		case files[e.File] == nil || !strings.Contains(string(files[e.File].Data), e.Old):
			t.Fatalf("%s does not hold %q", e.File, e.Old)
		default:
			files[e.File].Data = []byte(strings.Replace(string(files[e.File].Data), e.Old, e.New, 1))
		}
	}
	return files
}

// Must ends the test unless err is nil.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Write writes files, named by slash paths, under root.
func Write(t testing.TB, root string, files map[string][]byte) {
	t.Helper()
	for name, data := range files {
		Must(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		Must(t, os.WriteFile(filepath.Join(root, name), data, 0o666))
	}
}

// Go runs the go command in dir, offline and without cgo, and reports whether it
// succeeded. Leading arguments such as NAME=value set variables.
func Go(t testing.TB, dir string, args ...string) (output string, ok bool) {
	t.Helper()
	// With -trimpath, what one test's folder compiled serves the next.
	env := append(os.Environ(), "GOFLAGS=-trimpath", "GOWORK=off", "GOPROXY=off", "CGO_ENABLED=0", "LETSBUILD_STRICT=")
	for strings.Contains(args[0], "=") {
		env, args = append(env, args[0]), args[1:]
	}
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env = dir, env
	data, err := cmd.CombinedOutput()
	return string(data), err == nil
}

// Contains fails the test for each of wants that text lacks.
func Contains(t testing.TB, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("want %q in:\n%s", want, text)
		}
	}
}

// Lacks fails the test for each of unwanted that text holds.
func Lacks(t testing.TB, text string, unwanted ...string) {
	t.Helper()
	for _, each := range unwanted {
		if strings.Contains(text, each) {
			t.Errorf("want no %q in:\n%s", each, text)
		}
	}
}
