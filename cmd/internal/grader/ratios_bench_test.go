//go:build bench && linux

package grader

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// BenchmarkRatios times grading against a shell loop, and separate credit against
// none. CLASS_SIZE (default 40) is the number of submissions of chapter 1 in each.
func BenchmarkRatios(b *testing.B) {
	size := max(must(strconv.Atoi(cmp.Or(os.Getenv("CLASS_SIZE"), "40"))), 2)
	c := &course{b: b, program: buildProgram(b), earned: map[string][]string{}}
	c.Book = must(book.Embedded())
	c.Chapters = c.Book.Chapters[:1]
	separately := "--assignment=" + filepath.Join(work{"lab.yaml": []byte("credit: separate\n")}.write(b, b.TempDir()), "lab.yaml")
	for b.Loop() {
		_, sound := c.enrol(size*10/9 + 2)
		c.grade(b.TempDir(), sound[:1]) // neither side is charged for the standard library and the harness
		c.shellLoop(sound[:1])
		ours, loop := c.grade(b.TempDir(), sound[1:size+1]).took, c.shellLoop(sound[1:size+1])

		stuck := c.enrolStuck(size)
		start := time.Now()
		mustRun(b, exec.CommandContext(b.Context(), c.program, slices.Concat([]string{"grade", "--chapters=1", "--out", b.TempDir()}, stuck)...))
		together := time.Since(start)
		separate := c.grade(b.TempDir(), stuck, separately).took

		b.ReportMetric(0, "ns/op")
		b.ReportMetric(ours.Seconds(), "grade-s")
		b.ReportMetric(loop.Seconds(), "loop-s")
		b.ReportMetric(loop.Seconds()/ours.Seconds(), "times-as-fast")
		b.ReportMetric(together.Seconds(), "together-s")
		b.ReportMetric(separate.Seconds(), "separate-s")
		b.ReportMetric(separate.Seconds()/together.Seconds(), "times-as-long")
	}
}

// enrolStuck writes the dearest class for separate credit: everyone lacks the
// first exercise, which all the others need, so each of those runs twice.
func (c *course) enrolStuck(size int) (paths []string) {
	chapter, dir := c.Chapters[0], c.b.TempDir()
	first := chapter.Exercises[0]
	code := work(must(edition.Chapter(c.Book, chapter, func(e *book.Exercise) bool { return e != first })))
	for i := range size {
		name := fmt.Sprint("stuck-", i)
		unseen := fmt.Sprintf("%s\nvar Author = %q\n", code[first.Path()], fmt.Sprint(name, time.Now()))
		paths = append(paths, code.with(first.Path(), unseen).write(c.b, filepath.Join(dir, name)))
		c.earned[name] = nil
		for _, e := range chapter.Exercises[1:] {
			c.earned[name] = append(c.earned[name], e.Number)
		}
	}
	return paths
}
