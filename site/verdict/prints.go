package verdict

import (
	"fmt"
	"strings"
	"unicode"
)

// Printable returns about the first limit bytes of text from a learner's
// program, with nothing left in it that a terminal would obey.
func Printable(text string, limit int) string {
	if len(text) > limit {
		text = strings.ToValidUTF8(text[:limit], "") + "..."
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\r':
			return -1
		case r != '\n' && r != '\t' && unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// FloodBytes is more output than anyone meant to read.
const FloodBytes = 1 << 20

const (
	maxPrintLines = 20
	maxPrintBytes = 2000
)

// Prints keeps the start of what a learner's code prints, and counts the rest.
type Prints struct {
	head  []byte
	Total int64 // in bytes
}

func (p *Prints) Write(data []byte) (int, error) {
	p.head = append(p.head, data[:min(len(data), maxPrintBytes-len(p.head))]...)
	p.Total += int64(len(data))
	return len(data), nil
}

// crashOpenings begin Go's own report of a crash.
var crashOpenings = []string{"runtime: goroutine stack exceeds", "runtime: out of memory", "fatal error: ", "panic: "}

// Text returns the first lines and says if more followed. After a crash it
// leaves out Go's report, which a [Stop] has already put into words.
func (p *Prints) Text(crashed bool) string {
	text, cut := string(p.head), p.Total > int64(len(p.head))
	for _, opening := range crashOpenings {
		if before, _, found := strings.Cut(text, opening); found && crashed {
			text, cut = before, false
		}
	}
	lines := strings.Split(strings.TrimRight(Printable(text, maxPrintBytes), "\n"), "\n")
	if cut || len(lines) > maxPrintLines {
		lines = append(lines[:min(len(lines), maxPrintLines)], fmt.Sprintf("... (only the first %d lines or %d bytes are shown)", maxPrintLines, maxPrintBytes))
	}
	return strings.Join(lines, "\n")
}
