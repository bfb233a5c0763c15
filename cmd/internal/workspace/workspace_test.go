package workspace

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
)

const (
	release    = "v1.0.0"
	tallyFile  = "chapters/01-tally/tally.go"
	tallyTests = "chapters/01-tally/tally_test.go"
	sharedFile = "chapters/02-shared/shared.go"

	addStub   = "// Exercise 1.1: replace the next line with your code.\n\tpanic(exercise.NotWritten(\"1.1\"))"
	labelStub = "// Exercise 1.2: replace the next line with your code.\n\tpanic(exercise.NotWritten(\"1.2\"))"
	myAdd     = "t.N = min(t.N+delta, Limit) // mine"
)

// A learner has a workspace, and a test that ends at their first error.
type learner struct {
	*Workspace
	t *testing.T
	b *book.Book
}

func newLearner(t *testing.T, edits ...booktest.Edit) *learner {
	t.Helper()
	b := booktest.Load(t, edits...)
	w, err := Create(filepath.Join(t.TempDir(), "mon cahier é"), b, Options{Release: release})
	booktest.Must(t, err)
	return &learner{w, t, b}
}

func (l *learner) exercise(number string) *book.Exercise {
	e, err := l.b.FindExercise(number)
	booktest.Must(l.t, err)
	return e
}

func (l *learner) read(name string) string {
	l.t.Helper()
	data, err := os.ReadFile(l.Path(name))
	booktest.Must(l.t, err)
	return string(data)
}

func (l *learner) save(name, text string) {
	l.t.Helper()
	booktest.Write(l.t, l.Root, map[string][]byte{name: []byte(text)})
}

func (l *learner) replace(name, old, text string) {
	l.t.Helper()
	booktest.Contains(l.t, l.read(name), old)
	l.save(name, strings.Replace(l.read(name), old, text, 1))
}

// notes returns those of a command that must succeed.
func (l *learner) notes(result Result, err error) string {
	l.t.Helper()
	booktest.Must(l.t, err)
	return strings.Join(result.Notes, "\n")
}

func (l *learner) undo(number int) string {
	l.t.Helper()
	_, result, err := l.Undo(number)
	return l.notes(result, err)
}

// files returns everything but the backups and the lock.
func (l *learner) files() map[string]string {
	l.t.Helper()
	files := map[string]string{}
	booktest.Must(l.t, fs.WalkDir(os.DirFS(l.Root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (!strings.HasPrefix(name, StateDir) || strings.HasPrefix(name, borrowedDir)) {
			files[name] = l.read(name)
		}
		return err
	}))
	return files
}

func (l *learner) wantFiles(want map[string]string) {
	l.t.Helper()
	got := l.files()
	all := maps.Clone(got)
	maps.Copy(all, want)
	for name := range all {
		if got[name] != want[name] {
			l.t.Errorf("%s is\n%s\nwant\n%s", name, got[name], want[name])
		}
	}
}

// wantCompiling builds the chapters, without their tests.
func (l *learner) wantCompiling() {
	l.t.Helper()
	if output, ok := booktest.Go(l.t, l.Root, "build", "./chapters/..."); !ok {
		l.t.Errorf("the chapters do not compile:\n%s", output)
	}
}

func (l *learner) convertToCRLF() {
	for name, text := range l.files() {
		l.save(name, strings.ReplaceAll(text, "\n", "\r\n"))
	}
}

func wantError(t *testing.T, err error, wants ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("got no error, want %q", wants)
	}
	booktest.Contains(t, err.Error(), wants...)
}

func TestWorkspaceRunsItsRealTestsAfterAMoveAndCRLF(t *testing.T) {
	l := newLearner(t)
	for name := range l.files() {
		booktest.Lacks(t, name, "solutions", "gate", "testdata")
	}
	l.convertToCRLF()
	moved := filepath.Join(t.TempDir(), "ailleurs ü")
	booktest.Must(t, os.Rename(l.Root, moved))
	var err error
	l.Workspace, err = Find(filepath.Join(moved, "chapters", "01-tally"), release)
	booktest.Must(t, err)

	if damage, err := l.Damaged(l.b, l.b.Chapters...); err != nil || len(damage) > 0 || l.Outdated(l.b) {
		t.Errorf("line ends made it damaged or outdated: %v, %v", damage, err)
	}
	if result, err := l.Update(l.b, release, false); err != nil || len(result.Changed) > 0 {
		t.Errorf("update changed %v (%v), want nothing", result.Changed, err)
	}
	l.notes(l.Adopt(l.b, l.exercise("1.1"), false))
	if code := l.read(tallyFile); strings.Count(code, "\n") != strings.Count(code, "\r\n") {
		t.Errorf("adopt did not keep the line ends: %q", code)
	}
	output, ok := booktest.Go(t, l.Root, "test", "-v", "./chapters/01-tally")
	if ok {
		t.Error("go test passed with an exercise unwritten")
	}
	booktest.Contains(t, output, "--- PASS: Test1_1_Add", "exercise 1.2 is not written yet")
}

func TestCreateRefusesAFolderInUse(t *testing.T) {
	l := newLearner(t)
	before := l.files()
	for dir, want := range map[string]string{".": "already a workspace", "chapters": "already holds other files", "go.mod": "cannot make a workspace there"} {
		_, err := Create(l.Path(dir), l.b, Options{})
		wantError(t, err, want)
	}
	l.wantFiles(before)

	repository := t.TempDir()
	booktest.Must(t, os.Mkdir(filepath.Join(repository, ".git"), 0o777))
	_, err := Create(repository, l.b, Options{})
	booktest.Must(t, err)
}

func TestFindRefusesWhatItCannotRead(t *testing.T) {
	l := newLearner(t)
	_, err := Find(l.Root, "v0.9.0")
	wantError(t, err, "newer letsbuild (v1.0.0; this is v0.9.0)", "go install")

	l.save(ManifestFile, `{"format": 2, "files": ["a shape that format 1 does not have"]}`)
	_, err = Find(l.Root, release)
	wantError(t, err, "newer letsbuild (format 2; this is format 1)")

	for _, text := range []string{"", "<<<<<<< HEAD", `{"format": 1, "files": {"../elsewhere": ""}}`} {
		l.save(ManifestFile, text)
		_, err = Find(l.Root, release)
		wantError(t, err, "is damaged", "delete it")
	}
	if _, err = Find(t.TempDir(), release); !errors.Is(err, ErrNotFound) {
		t.Errorf("outside any workspace, got %v", err)
	}
}

func TestRestoreRepairsTestsAndLeavesTheLearnersCode(t *testing.T) {
	l := newLearner(t)
	l.replace(tallyFile, addStub, myAdd)
	want := l.files()
	l.replace(tallyTests, "t.N, 9", "t.N, 22")
	booktest.Must(t, os.Remove(l.Path("go-test-harness/exercise/check.go")))

	damage, err := l.Damaged(l.b, l.b.Chapters...)
	if err != nil || len(damage) != 2 || damage[0].String() != tallyTests+" has been edited" || !damage[1].Missing {
		t.Errorf("got %v (%v), want the edited test and the missing file", damage, err)
	}
	l.notes(l.Restore(l.b))
	l.wantFiles(want)

	_, err = l.Restore(l.b, "../notes.txt")
	wantError(t, err, "not one of the book's files")
	l.notes(l.Restore(l.b, tallyFile))
	booktest.Contains(t, l.read(tallyFile), addStub)
}

func TestGenerateKeepsHandEditsInABackupAndSurvivesOneBadPage(t *testing.T) {
	b := booktest.Load(t)
	l := &learner{&Workspace{Root: t.TempDir(), IsClone: true}, t, b}
	g := Generation{Book: b, Chapters: b.Chapters, Prose: []string{"bad.md", "good.md"}, Refresh: func(_ *book.Book, file string) (string, error) {
		if file == "bad.md" {
			return "", errors.New("bad.md:3: no such figure")
		}
		return "refreshed", nil
	}}
	_, err := l.Generate(g)
	wantError(t, err, "bad.md:3")
	booktest.Contains(t, l.read("good.md"), "refreshed")
	generated := l.files()

	g.Prose = g.Prose[1:]
	l.replace(tallyFile, addStub, myAdd)
	l.save("chapters/01-tally/old_test.go", "package tally_test")
	if stale, err := l.Stale(g); err != nil || strings.Join(stale, " ") != "chapters/01-tally/old_test.go "+tallyFile {
		t.Errorf("stale: %v (%v), want the two files that were touched", stale, err)
	}
	booktest.Contains(t, l.notes(l.Generate(g)), "chapters/01-tally had been edited by hand")
	l.wantFiles(generated)
	l.undo(0)
	booktest.Contains(t, l.read(tallyFile), myAdd)
}
