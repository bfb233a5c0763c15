package main

import (
	"fmt"
	"os"
	"regexp"
	"testing"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/progress"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// BenchmarkEndlessLoop puts a loop in a function that most of a chapter calls,
// and reports how much longer the verdict takes than on the sound chapter.
func BenchmarkEndlessLoop(b *testing.B) {
	w, published := solvedWorkspace(b)
	for _, loop := range []struct {
		chapter        int
		file, function string
	}{
		{3, "lock.go", "Lock"}, // met first inside a race
		{4, "densemap.go", "Hash"},
		{7, "weak.go", "Repoint"},
		{8, "pages.go", "Append"},
		{9, "inline.go", "NewIsa"},
	} {
		c := published.Chapter(loop.chapter)
		b.Run(c.Folder, func(b *testing.B) {
			file := w.Path(c.Dir() + "/" + loop.file)
			sound, err := os.ReadFile(file)
			booktest.Must(b, err)
			defer func() { booktest.Must(b, os.WriteFile(file, sound, 0o666)) }()
			opening := regexp.MustCompile(`(?m)^func (\(.*\) )?` + loop.function + `\(.*{$`)
			failed := 0
			check := func(condition string) func() {
				return func() {
					edit := fmt.Appendf(nil, "$0\n\tfor %s {\n\t} // %d", condition, time.Now().UnixNano())
					booktest.Must(b, os.WriteFile(file, opening.ReplaceAll(sound, edit), 0o666))
					r, err := (&progress.Tracker{Book: published, Workspace: w}).Check(b.Context(), book.Target{Chapter: c})
					booktest.Must(b, err)
					failed = 0
					for _, v := range r.Verdicts {
						if v.Status == verdict.Fail {
							failed++
						}
					}
					if (failed > 1) != (condition == "true") {
						b.Fatalf("with a loop while %s, the verdicts are %+v", condition, r.Verdicts)
					}
				}
			}
			ms := sideBySide(b, func() {}, check("false"), check("true"))
			b.ReportMetric(float64(failed), "exercises")
			b.ReportMetric(ms[1]/1000, "s")
			b.ReportMetric((ms[1]-ms[0])/1000, "s-over-sound")
		})
	}
}
