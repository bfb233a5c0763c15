//go:build bench && linux

package grader

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// BenchmarkClass grades a generated class with the real program and book.
// CLASS_SIZE (default 200) and CLASS_CHAPTERS (default 1) change the class.
func BenchmarkClass(b *testing.B) {
	size := must(strconv.Atoi(cmp.Or(os.Getenv("CLASS_SIZE"), "200")))
	if size < 20 {
		b.Fatal("CLASS_SIZE must be at least 20")
	}
	c := &course{b: b, program: buildProgram(b), earned: map[string][]string{}}
	c.Book = must(book.Embedded())
	c.Chapters = must(SelectChapters(c.Book, cmp.Or(os.Getenv("CLASS_CHAPTERS"), "1")))
	for b.Loop() {
		all, sound := c.enrol(size)
		// Neither side is charged for the standard library and the harness.
		c.grade(b.TempDir(), sound[:1])
		c.shellLoop(sound[:1])
		sound = sound[1:]

		// The two take turns, so that a change in the machine's load falls on both.
		out := b.TempDir()
		var ours, loop time.Duration
		for half := range slices.Chunk(sound, (len(sound)+1)/2) {
			ours += c.grade(out, half).took
			loop += c.shellLoop(half)
		}
		first := c.grade(out, all) // adds the troubled tenth to the runs above
		second := c.grade(b.TempDir(), all)
		if first.marks != second.marks {
			b.Errorf("two runs disagree:\n%s\n%s", first.marks, second.marks)
		}
		small := c.grade(b.TempDir(), all[:size/10])

		b.Logf("%d submissions of chapters %s, of which %d sound ones are timed; protection: %s", size, c.ChapterList(), len(sound), second.protection)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(ours.Seconds(), "grade-s")
		b.ReportMetric(loop.Seconds(), "loop-s")
		b.ReportMetric(loop.Seconds()/ours.Seconds(), "times-as-fast")
		b.ReportMetric(second.took.Seconds(), "regrade-all-s")
		b.ReportMetric(small.megabytes, fmt.Sprint("MB-at-", size/10))
		b.ReportMetric(second.megabytes, fmt.Sprint("MB-at-", size))
	}
}

type course struct {
	Assignment
	b       *testing.B
	program string
	earned  map[string][]string // by student, the exercises that must pass
}

// enrol writes the submissions, every tenth a troubled one, and returns their paths.
func (c *course) enrol(size int) (all, sound []string) {
	var exercises []*book.Exercise
	for _, chapter := range c.Chapters {
		exercises = append(exercises, chapter.Exercises...)
	}
	base := solved(c.Book).and(must(edition.Harness(c.Book)))
	last, dir := c.Chapters[len(c.Chapters)-1], c.b.TempDir()
	for i := range size {
		name, troubled := fmt.Sprintf("student-%04d", i), i%10 == 9
		// Most finish, and the rest stop somewhere along the way.
		done := exercises[:len(exercises)-max(0, i%(3*len(exercises))-2*len(exercises))]
		if troubled {
			done = exercises[:len(exercises)-1]
		}
		w := base
		for _, chapter := range c.Book.Chapters {
			if !slices.Contains(c.Chapters, chapter) {
				continue
			}
			w = w.and(must(edition.Chapter(c.Book, chapter, func(e *book.Exercise) bool { return slices.Contains(done, e) })))
			// No build cache has seen this code, even from an earlier benchmark.
			own := chapter.Exercises[0].Path()
			w[own] = fmt.Appendf(w[own], "\nvar Author = %q\n", fmt.Sprint(name, time.Now()))
		}
		path := filepath.Join(dir, name)
		if troubled {
			var archive []byte
			archive, done = trouble(i/10, w, last, done)
			path += ".zip"
			work{name + ".zip": archive}.write(c.b, dir)
		} else {
			sound = append(sound, w.write(c.b, path))
		}
		all = append(all, path)
		c.earned[name] = nil
		for _, e := range done {
			c.earned[name] = append(c.earned[name], e.Number)
		}
	}
	return all, sound
}

// trouble spoils w, which lacks only c's last exercise, in the nth way. It
// returns the zip to hand in, and which of the done exercises still count.
func trouble(n int, w work, c *book.Chapter, done []*book.Exercise) ([]byte, []*book.Exercise) {
	last := c.Exercises[len(c.Exercises)-1]
	earlier := slices.DeleteFunc(slices.Clone(done), func(e *book.Exercise) bool { return e.Chapter == c })
	add := func(w work, name, imports, code string) work {
		return w.with(c.Dir()+"/"+name, "package "+c.Package+"\n\nimport ("+imports+")\n\n"+code+"\n")
	}
	lastDoes := func(imports, code string) work {
		return add(w, "extra.go", imports, "func misbehave() { "+code+" }").edit(last.Path(), "panic(exercise.", "misbehave(); panic(exercise.")
	}
	noTests := w
	for name := range w {
		if edition.IsTest(name) {
			noTests = noTests.without(name)
		}
	}
	whole := w.zip()
	ways := []struct {
		archive []byte
		earns   []*book.Exercise
	}{
		{lastDoes("", "for {}").zip(), done},
		{add(w, "extra.go", "", "func unfinished( {").zip(), earlier},
		{lastDoes("", "<-make(chan int)").zip(), done},
		{lastDoes("", "misbehave()").zip(), done},
		{lastDoes("", "for all := [][]byte{}; ; { all = append(all, make([]byte, 8<<20)) }").zip(), done},
		{lastDoes("", `for { println("again and again and again") }`).zip(), done},
		{lastDoes(`"os"`, "os.Exit(0)").zip(), done},
		{lastDoes(`"syscall"`, "syscall.Exit(0)").zip(), earlier},
		{add(w, "extra.go", `"os"`, "func init() { os.Exit(0) }").zip(), earlier},
		{add(w, "extra.go", `"os"`, `func init() { os.Args = append(os.Args, "-test.run=^$") }`).zip(), earlier},
		{add(w, "extra.go", `"os"`, `func init() { os.Stdout.WriteString("--- PASS: `+last.Tests[0]+`\nPASS\n"); os.Exit(0) }`).zip(), earlier},
		{add(w, "extra.go", `_ "`+book.Module+"/"+c.SolutionDir()+`"`, "").zip(), earlier},
		{add(w, "main_test.go", `"testing"`, "func TestMain(*testing.M) {}").zip(), done},
		{noTests.zip(), done},
		{w.with("go.mod", "module other\n").with("go-test-harness/exercise/exercise.go", "package exercise\n").zip(), done},
		{w.with(last.Path(), "//letsbuild:borrowed\n\n"+string(w[last.Path()])).zip(), earlier},
		{w.with("../outside.go", "").zip(), nil},
		{work{"a.zip": work{"b.zip": work{"c.zip": whole}.zip()}.zip()}.zip(), nil},
		{whole[:len(whole)/2], nil},
		{work{"essay.pdf": nil}.zip(), nil},
	}
	return ways[n%len(ways)].archive, ways[n%len(ways)].earns
}

type measured struct {
	took       time.Duration
	megabytes  float64 // the grader's own peak, without compilers and tests
	marks      string
	protection string
}

var peakMemory = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// grade runs letsbuild grade, and checks every exercise of every row.
func (c *course) grade(out string, paths []string, flags ...string) (m measured) {
	cmd := exec.CommandContext(c.b.Context(), c.program, slices.Concat([]string{"grade", "--chapters", c.ChapterList(), "--out", out}, flags, paths)...)
	var output bytes.Buffer
	cmd.Stdout, cmd.Stderr = &output, &output
	start := time.Now()
	must(0, cmd.Start())
	// The figure that comes with the exit status would be that of the largest child.
	status, exited := fmt.Sprintf("/proc/%d/status", cmd.Process.Pid), make(chan error)
	go func() { exited <- cmd.Wait() }()
	for m.took == 0 {
		select {
		case err := <-exited:
			if m.took = time.Since(start); err != nil {
				c.b.Fatalf("%v\n%s", err, &output)
			}
		case <-time.After(10 * time.Millisecond):
			text, _ := os.ReadFile(status)
			if match := peakMemory.FindSubmatch(text); match != nil {
				m.megabytes = must(strconv.ParseFloat(string(match[1]), 64)) / 1024
			}
		}
	}

	var grades results.Grades
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(out, "grades.json"))), &grades))
	if len(grades.Rows) != len(paths) {
		c.b.Fatalf("%d rows for %d submissions", len(grades.Rows), len(paths))
	}
	for _, row := range grades.Rows {
		var passed []string
		for _, mark := range row.Marks {
			m.marks += fmt.Sprintln(row.Name, mark.ID, mark.Status, mark.Score)
			if mark.Score > 0 {
				passed = append(passed, mark.ID)
			}
		}
		if !slices.Equal(passed, c.earned[row.Name]) {
			c.b.Errorf("%s passed %v, want %v\n%s", row.Name, passed, c.earned[row.Name], must(os.ReadFile(filepath.Join(out, row.Feedback))))
		}
	}
	m.protection = grades.Protection
	return m
}

// shellLoop is what an instructor would write. It is given -trimpath, without
// which it would also compile the harness again in every folder.
func (c *course) shellLoop(dirs []string) time.Duration {
	script := `for dir; do (cd "$dir" && go test -count=1`
	for _, chapter := range c.Chapters {
		script += " ./" + chapter.Dir()
	}
	cmd := exec.CommandContext(c.b.Context(), "sh", append([]string{"-c", script + "); done; true", "sh"}, dirs...)...)
	cmd.Env = append(os.Environ(), "GOFLAGS=-trimpath")
	start := time.Now()
	output := mustRun(c.b, cmd)
	took := time.Since(start)
	if ran := regexp.MustCompile(`(?m)^(ok  |FAIL)\t\S+\t[\d.]+s$`).FindAllString(output, -1); len(ran) != len(dirs)*len(c.Chapters) {
		c.b.Fatalf("the loop tested %d packages, want %d:\n%s", len(ran), len(dirs)*len(c.Chapters), strings.TrimSpace(output))
	}
	return took
}
