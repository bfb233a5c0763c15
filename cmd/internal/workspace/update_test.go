package workspace

import (
	"os"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

const tallySolution = "solutions/01-tally/tally.go"

// olderBook lacks chapter 2 and exercise 1.2, and differs in all else.
func olderBook() []booktest.Edit {
	return []booktest.Edit{
		{File: "solutions/02-shared/exercises.md"},
		{File: "solutions/02-shared/shared.go"},
		{File: "solutions/02-shared/shared_test.go"},
		{File: "solutions/02-shared/testdata/bugs.txt"},
		{File: "solutions/01-tally/exercises.md", New: "## 1.1 add: Add\n"},
		{File: tallySolution, New: "package tally\n\n// Add adds.\n//\n//letsbuild:exercise add\nfunc (t *Tally) Add(delta int) { t.N += delta }\n"},
		{File: "solutions/01-tally/supplied.go", Old: "Limit = 9", New: "Limit = 5\n\nconst Retired = 1"},
		{File: "solutions/01-tally/tally_test.go"},
		{File: "solutions/01-tally/old_test.go", New: "package tally_test\n"},
		{File: "chapters/01-tally/README.md", New: "# An older tally\n"},
		{File: "go-test-harness/thread/retired.go", New: "package thread\n"},
	}
}

func (l *learner) update(edits ...booktest.Edit) string {
	l.t.Helper()
	l.b = booktest.Load(l.t, edits...)
	if !l.Outdated(l.b) {
		l.t.Error("the workspace does not know that it is outdated")
	}
	notes := l.notes(l.Update(l.b, release, false))
	if again, err := l.Update(l.b, release, false); err != nil || len(again.Changed) > 0 || l.Outdated(l.b) {
		l.t.Errorf("a second update changed %v (%v)", again.Changed, err)
	}
	return notes
}

func TestUpdateOfAnUntouchedWorkspaceEqualsANewOne(t *testing.T) {
	l := newLearner(t, olderBook()...)
	l.update()
	l.wantFiles(newLearner(t).files())
}

func TestUpdateKeepsAllThatTheLearnerWrote(t *testing.T) {
	l := newLearner(t, olderBook()...)
	l.replace(tallyFile, addStub, "t.N = atMost(t.N + delta)")
	l.replace(tallyFile, "// Add adds.", "// A note to myself.\n\n// Add adds.")
	l.save("chapters/01-tally/mine.go", "package tally\n\nfunc atMost(n int) int { return min(n, Limit) }\n")
	l.replace("chapters/01-tally/supplied.go", "// A Tally", "func debug() {}\n\n// A Tally")
	l.save("README.md", "Mine")
	l.save("chapters/01-tally/README.md", "Scribbled on")
	l.convertToCRLF()
	before := l.files()

	newer := booktest.Load(t)
	_, err := l.Adopt(newer, newer.Exercises()[0], false)
	wantError(t, err, "another edition")
	booktest.Contains(t, l.update(), "chapters/01-tally/README.md has a new version")
	booktest.Contains(t, l.read(tallyFile), "// A note to myself.\r\n", "t.N = atMost(", "// Add adds delta, but stops", `NotWritten("1.2")`)
	booktest.Contains(t, l.read("chapters/01-tally/supplied.go"), "func debug", "Limit = 9")
	booktest.Lacks(t, l.read("chapters/01-tally/supplied.go"), "Retired")
	booktest.Contains(t, l.read("README.md"), "Mine")
	output, _ := booktest.Go(t, l.Root, "test", "-vet=off", "-v", "./chapters/01-tally")
	booktest.Contains(t, output, "--- PASS: Test1_1_Add", "exercise 1.2 is not written yet")

	l.undo(0)
	l.wantFiles(before)
}

func TestUpdateRenamesAHelperWhoseNameTheBookNowUses(t *testing.T) {
	l := newLearner(t, olderBook()...)
	l.replace(tallyFile, addStub, "t.N += t.Label(delta)\n}\n\nfunc (t *Tally) Label(n int) int {\nreturn n")
	booktest.Contains(t, l.update(), "the book now has a Tally.Label, so yours is called Tally.LabelMine")
	booktest.Contains(t, l.read(tallyFile), "t.LabelMine(delta)", labelStub)
	l.wantCompiling()
}

func TestUpdateKeepsAFunctionWhoseSignatureOrFileChanged(t *testing.T) {
	l := newLearner(t)
	l.replace(tallyFile, addStub, myAdd)
	code, err := l.b.ReadText(tallySolution)
	booktest.Must(t, err)
	const moved = "solutions/01-tally/marks.go"
	notes := l.update(booktest.Edit{File: tallySolution}, booktest.Edit{File: moved, New: code},
		booktest.Edit{File: moved, Old: "Add(delta int)", New: "Add(delta int, _ ...bool)"})
	booktest.Contains(t, notes, "your Tally.Add was kept", "Add(delta int, _ ...bool)")
	booktest.Contains(t, l.read(tallyFile), myAdd)
	booktest.Contains(t, l.read("chapters/01-tally/marks.go"), labelStub)
	l.wantCompiling()
}

func TestUpdateReachesFilesSetAsideByBorrow(t *testing.T) {
	l := newLearner(t, olderBook()...)
	l.replace(tallyFile, addStub, myAdd)
	l.notes(l.Borrow(l.b, l.b.Chapter(1)))
	l.update()
	booktest.Contains(t, l.read(tallyFile), "letsbuild:borrowed", "strings.Repeat")
	l.notes(l.Return(l.b, l.b.Chapter(1)))
	booktest.Contains(t, l.read(tallyFile), myAdd, labelStub)
	booktest.Contains(t, l.read("chapters/01-tally/supplied.go"), "Limit = 9")
}

func TestUpdateRewritesALostManifest(t *testing.T) {
	l := newLearner(t)
	l.replace(tallyFile, addStub, myAdd)
	want := l.files()
	booktest.Must(t, os.Remove(l.Path(ManifestFile)))
	var err error
	l.Workspace, err = Find(l.Root, release)
	booktest.Must(t, err)
	l.update()
	l.wantFiles(want)
}

func TestUpdateRetiresFilesThatAreNowGenerated(t *testing.T) {
	const player, code = tallyDir + "player.go", "package tally\n\n// Player plays.\nfunc Player() {}\n"
	for _, state := range []string{"untouched", "edited", "edited and set aside"} {
		t.Run(state, func(t *testing.T) {
			// No book can supply player.go any more, so give another file its name.
			l := newLearner(t, booktest.Edit{File: "solutions/01-tally/old.go", New: code})
			l.rename(tallyDir+"old.go", player)
			l.replace(ManifestFile, tallyDir+"old.go", player)
			if state != "untouched" {
				l.replace(player, "// Player plays.\nfunc Player() {}", "import \"os\"\n\nfunc Player() { mine() }\n\nfunc mine() { os.Exit(0) }")
				l.replace(tallyFile, addStub, "mine()")
			}
			if state == "edited and set aside" {
				l.borrow()
				l.rename(tallyDir+"old.go", player)
			}
			notes := l.update(booktest.Edit{File: "solutions/01-tally/player.go", New: code})
			if state == "edited and set aside" {
				l.giveBack()
			}
			if l.exists(player) || strings.Contains(notes, "your version is in") == (state == "untouched") {
				t.Errorf("player.go exists: %v; the notes are %q", l.exists(player), notes)
			}
			booktest.Contains(t, l.read(tallyDir+"zz_generated.go"), "func Player() {}")
			l.wantCompiling()
		})
	}
}
