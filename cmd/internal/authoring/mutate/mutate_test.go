package mutate

import (
	"slices"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestEachKindOfChangeIsMade(t *testing.T) {
	changes, err := changesTo("func f() { s.mu.Lock(t); defer s.mu.Unlock(t); x := 0x10; if x < n { ok = true } }")
	booktest.Must(t, err)
	var got []string
	for _, c := range changes {
		got = append(got, c.what)
		if c.what == "dropped with its unlock" {
			booktest.Contains(t, c.code, "{ if false { s.mu.Lock(t) }; if false { defer s.mu.Unlock(t) }; x :=")
		}
		if touchesLock := c.offset < len("func f() { s.mu.Lock(t); defer"); c.dropsLock != touchesLock {
			t.Errorf("%q at %d: dropsLock is %v", c.what, c.offset, c.dropsLock)
		}
	}
	want := []string{
		"dropped", "dropped with its unlock", "dropped", "0x10 becomes 17", "always", "never", "< becomes <=", "dropped", "true becomes false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

const excuses = "solutions/01-tally/testdata/equivalent.txt"

func TestAnExcuseNeedsAReason(t *testing.T) {
	b := booktest.Load(t, booktest.Edit{File: excuses, New: "one\ntwo\n\tBoth are harmless.\n\nthree"})
	if _, err := readExcuses(b, b.Chapters[0]); err == nil || !strings.Contains(err.Error(), excuses+":5:") {
		t.Errorf("got %v, want an error at line 5", err)
	}
}
