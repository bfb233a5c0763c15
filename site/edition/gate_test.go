package edition_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
	"github.com/letsbuild/letsbuild/site/edition"
)

// The steps share a folder and go test's cache, which must never hide a change.
func TestGate(t *testing.T) {
	b, root := booktest.Load(t), t.TempDir()
	files, err := edition.Harness(b)
	booktest.Must(t, err)
	committed, err := edition.Committed(b, b.Chapter(1))
	booktest.Must(t, err)
	maps.Copy(files, committed)
	files["go.mod"] = edition.GoMod()
	booktest.Write(t, root, files)
	save := func(code []byte) {
		booktest.Write(t, root, edition.Files{tallyFile: code})
	}
	expect := func(step string, wantOK bool, args []string, wants ...string) string {
		t.Helper()
		output, ok := booktest.Go(t, root, append(args, "-vet=off", "./chapters/...")...)
		if ok != wantOK {
			t.Errorf("%s: go test succeeded: %v, want %v", step, ok, wantOK)
		}
		booktest.Contains(t, output, wants...)
		return output
	}
	plain := []string{"test"}
	bothFail := []string{"exercise 1.1 is not written yet", "exercise 1.2 is not written yet"}

	expect("fresh", true, plain, "[no tests to run]")
	expect("again", true, plain, "(cached)")
	expect("strict", false, []string{"LETSBUILD_STRICT=1", "test"}, bothFail...)
	expect("with -run", false, []string{"test", "-run", "Test1_"}, bothFail...)

	_ = os.Symlink("someone@somewhere.1", filepath.Join(root, "chapters/01-tally/.#tally.go")) // as Emacs locks a file
	save(append([]byte("\uFEFF"), bytes.ReplaceAll(files[tallyFile], []byte("\n"), []byte("\r\n"))...))
	expect("saved on Windows", true, plain, "[no tests to run]")

	save(chapter(t, b, 1, func(e *book.Exercise) bool { return e.Name == "label" })[tallyFile])
	output := expect("edited", false, []string{"test", "-v"}, bothFail[0], "--- PASS: Test1_2_Label")
	booktest.Lacks(t, output, bothFail[1])
}
