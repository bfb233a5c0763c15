//go:build slow

package main

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

// A stored is a copy of what the first release wrote. Its README says what that is.
type stored struct {
	*testing.T
	root string
	env  []string
}

func unpackRelease(t *testing.T) stored {
	t.Parallel()
	archive, err := zip.OpenReader("testdata/release-1/stored.zip")
	booktest.Must(t, err)
	defer archive.Close()
	s := stored{t, t.TempDir(), append(os.Environ(), goSettings(t)...)}
	booktest.Must(t, os.CopyFS(s.root, archive))
	return s
}

// run wants the exit code 0, except of check, which may also find failures.
func (s stored) run(dir string, args ...string) string {
	s.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(s.Context(), "letsbuild", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = filepath.Join(s.root, dir), s.env, &complaints
	output, err := cmd.Output()
	if err != nil && (args[0] != "check" || cmd.ProcessState.ExitCode() != exitFailed) {
		s.Fatalf("letsbuild %s: %v\n%s%s", args, err, output, &complaints)
	}
	return string(output)
}

func (s stored) read(name string) string {
	s.Helper()
	data, err := os.ReadFile(filepath.Join(s.root, name))
	booktest.Must(s, err)
	return string(data)
}

// verdicts has a line for each exercise in the JSON of check.
func (s stored) verdicts(summary string) (lines []string) {
	var parsed struct {
		Chapters []struct {
			Borrowed  bool
			Exercises []struct {
				Exercise, Name, Status string
				Points                 int
			}
		}
	}
	booktest.Must(s, json.Unmarshal([]byte(summary), &parsed))
	for _, c := range parsed.Chapters {
		for _, e := range c.Exercises {
			lines = append(lines, fmt.Sprintf("%+v borrowed:%t", e, c.Borrowed))
		}
	}
	return lines
}

// marks has a line for each mark of each student in a grades.json.
func (s stored) marks(name string) (lines []string) {
	var parsed struct {
		Submissions []struct {
			Name      string
			Score     float64
			Exercises []struct {
				ID, Status string
				Score      float64
			}
		}
	}
	booktest.Must(s, json.Unmarshal([]byte(s.read(name)), &parsed))
	for _, row := range parsed.Submissions {
		for _, mark := range row.Exercises {
			lines = append(lines, fmt.Sprintf("%s, %v in all: %+v", row.Name, row.Score, mark))
		}
	}
	return lines
}

// wantAll allows got to have more, since the book gains chapters.
func (s stored) wantAll(got, want []string, count int) {
	s.Helper()
	if len(want) != count {
		s.Fatalf("the release's record has %d lines, want %d", len(want), count)
	}
	for _, line := range want {
		if !slices.Contains(got, line) {
			s.Errorf("no longer true: %s", line)
		}
	}
}

func TestSlowReleasedWorkspacesKeepTheirVerdicts(t *testing.T) {
	for name, exercises := range map[string]int{"solved": 88, "half-done": 88, "handout": 10} {
		t.Run(name, func(t *testing.T) {
			s, dir := unpackRelease(t), "class/"+name
			s.run(dir, "update")
			s.wantAll(s.verdicts(s.run(dir, "check", "--json")), s.verdicts(s.read(name+".json")), exercises)
			if _, err := os.Stat(filepath.Join(s.root, dir, "chapters/03-refcount-table/player.go")); err == nil {
				t.Error("update left player.go, which plain go test would find redeclared")
			}
		})
	}
}

func TestSlowReleasedBackupsBringBackTheLearnersCode(t *testing.T) {
	const dir = "class/half-done"
	for _, updated := range []bool{false, true} {
		t.Run(fmt.Sprint("updated=", updated), func(t *testing.T) {
			s, undos := unpackRelease(t), 5
			if updated {
				s.run(dir, "update")
				undos++
			}
			for range undos {
				s.run(dir, "undo")
			}
			own, _ := fs.Glob(os.DirFS(filepath.Join(s.root, "half-done-own")), "chapters/0[2-5]*/*.go")
			if len(own) != 5 {
				t.Fatalf("the learner's files are %v, want five", own)
			}
			for _, name := range own {
				if s.read(dir+"/"+name) != s.read("half-done-own/"+name) {
					t.Errorf("%s is not the learner's own again", name)
				}
			}
			booktest.Contains(t, s.read(dir+"/chapters/01-counting/counting.go"), "do I need to retain this?")
		})
	}
}

func TestSlowReleasedBorrowedChapterComesBack(t *testing.T) {
	const dir, file = "class/half-done", "/chapters/04-dense-map/densemap.go"
	s := unpackRelease(t)
	s.run(dir, "update")
	s.run(dir, "borrow", "--return", "4")
	returned := s.read(dir + file)
	booktest.Contains(t, returned, "// My note: probe until an empty bucket.")
	for line := range strings.Lines(s.read("half-done-own" + file)) {
		if strings.HasPrefix(line, "\t") {
			booktest.Contains(t, returned, line)
		}
	}
	checked := s.run(dir, "check", "4")
	if strings.Count(checked, "✓ pass") != 6 {
		t.Errorf("want six passes of the learner's own in:\n%s", checked)
	}
}

func TestSlowReleasedWorkEarnsTheSamePoints(t *testing.T) {
	s := unpackRelease(t)
	before := s.marks("results/grades.json")
	booktest.Must(t, os.Remove(filepath.Join(s.root, "results/report.html")))
	s.run(".", "grade", "class", "--chapters", "1-14", "--out", "results")
	s.wantAll(s.marks("results/grades.json"), before, 3*88)
	booktest.Contains(t, s.read("results/report.html"), "half-done")
	booktest.Contains(t, s.read("results/feedback/solved-feedback.txt"), "160")
}
