package mutate

import (
	"fmt"
	"io"
	"slices"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// A score counts mutants that compile. Equivalent ones stay in the total.
type score struct {
	mutants, caught, timedOut, equivalent int
	locks, locksCaught                    int
	problems                              int
}

func (s *score) add(other score) {
	s.mutants += other.mutants
	s.caught += other.caught
	s.timedOut += other.timedOut
	s.equivalent += other.equivalent
	s.locks += other.locks
	s.locksCaught += other.locksCaught
	s.problems += other.problems
}

func (s *score) print(w io.Writer, name string) {
	word := "ok  "
	if s.problems > 0 {
		word = "FAIL"
	}
	_, _ = fmt.Fprintf(w, "%s %-22s caught %d of %d (%.1f%%; %d by timeout), %d equivalent; dropped locks %d of %d\n", word, name,
		s.caught, s.mutants, 100*float64(s.caught)/float64(max(s.mutants, 1)), s.timedOut, s.equivalent, s.locksCaught, s.locks)
}

// report prints survivors as equivalent.txt would list them, then c's score.
func report(w io.Writer, c *book.Chapter, trials []*trial, excuses []excuse) score {
	s := score{mutants: len(trials)}
	problem := func(format string, args ...any) {
		s.problems++
		_, _ = fmt.Fprintf(w, format, args...)
	}
	for _, t := range trials {
		if t.dropsLock {
			s.locks++
		}
		if t.verdict.Status != verdict.Pass {
			s.caught++
			if t.dropsLock {
				s.locksCaught++
			}
			if t.verdict.Cause == verdict.Time {
				s.timedOut++
			}
			continue
		}
		stated := len(excuses)
		excuses = slices.DeleteFunc(excuses, func(e excuse) bool { return e.name == t.name })
		switch {
		case t.dropsLock:
			problem("# %s: survives, and a dropped lock must be caught\n%s\n", t.at, t.name)
		case len(excuses) == stated:
			problem("# %s: survives\n%s\n", t.at, t.name)
		default:
			s.equivalent++
		}
	}
	for _, e := range excuses {
		problem("# %s: this mutant is caught or no longer exists; remove it\n", e.at)
	}
	s.print(w, c.Folder)
	return s
}
