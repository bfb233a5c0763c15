package verdict

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"
)

const (
	// frame begins each line that package testing prints under -test.v=test2json.
	frame   = 0x16
	maxLine = 4096
)

// logLine matches the first line of what t.Log and t.Error print.
var logLine = regexp.MustCompile(`^(?:    )+[\w.-]+\.go:\d+: `)

// A transcript sorts a test program's output by test, and separates the
// learner's prints from package testing's. It never decides that a test passed.
type transcript struct {
	sections map[string]*section // by test; "" holds what came before the first
	onFlood  func()

	first    string // the first test to start
	running  string // the latest
	finished bool   // package testing reached its summary

	line      []byte
	inLog     bool
	repeating bool // what is printed now has been printed before
}

type section struct {
	prints, log Prints // prints are those of the latest case
	earlier     Prints // of the first case before it that printed
	subtest     string // the latest case's full name
}

func newTranscript(tests []string) *transcript {
	t := &transcript{sections: map[string]*section{"": {}}}
	for _, test := range tests {
		t.sections[test] = &section{}
	}
	return t
}

// prints returns what the test printed, or, if that is nothing and the test
// came first, what init functions did.
func (t *transcript) prints(test string) *Prints {
	if own := &t.sections[test].prints; own.Total > 0 || test != t.first {
		return own
	}
	return &t.sections[""].prints
}

// latestCase returns the words of the case that the test began last, which are
// all that a subtest's name keeps of its sentence, and a pattern for go test's -run.
func (t *transcript) latestCase(test string) (words, pattern string) {
	name, ok := strings.CutPrefix(t.sections[test].subtest, test+"/")
	if !ok {
		return "", ""
	}
	number, words, _ := strings.Cut(Printable(name, 500), "_")
	return strings.NewReplacer("_s_", "'s ", "_", " ").Replace(words), test + "/" + number
}

func (t *transcript) log(test string) string {
	return strings.TrimSpace(t.sections[test].log.Text(false))
}

func (t *transcript) Write(data []byte) (int, error) {
	for _, b := range data {
		if b == frame {
			t.flush() // a print may lack its newline
		}
		t.line = append(t.line, b)
		if b == '\n' || len(t.line) >= maxLine {
			t.flush()
		}
	}
	return len(data), nil
}

func (t *transcript) flush() {
	line := t.line
	t.line = t.line[:0]
	if len(line) == 0 {
		return
	}
	if line[0] == frame {
		t.inLog = false
		t.framed(strings.Fields(string(line[1:])))
		return
	}
	s := t.sections[t.running]
	t.inLog = line[0] == ' ' && (logLine.Match(line) || t.inLog && bytes.HasPrefix(line, []byte("        ")))
	if t.inLog {
		_, _ = s.log.Write(line)
	} else if !t.finished && !t.repeating {
		_, _ = s.prints.Write(line)
	}
	if s.prints.Total > FloodBytes && t.onFlood != nil {
		t.onFlood()
	}
}

func (t *transcript) framed(words []string) {
	switch {
	case len(words) == 1 && (words[0] == "PASS" || words[0] == "FAIL"):
		t.finished = true
	case len(words) == 3 && (words[1] == "RUN" || words[1] == "CONT") && t.sections[words[2]] != nil:
		t.running, t.repeating = words[2], false
		t.first = cmp.Or(t.first, t.running)
	case len(words) == 3 && words[1] == "RUN" && strings.Count(words[2], "/") == 2 && strings.HasPrefix(words[2], t.running+"/case"):
		// A failing case is being run again. Only a race's one order is news.
		if t.repeating = !strings.HasSuffix(words[2], "/failing_order"); !t.repeating {
			t.sections[t.running].prints = Prints{}
		}
	case len(words) == 3 && words[1] == "RUN" && strings.HasPrefix(words[2], t.running+"/case"):
		s := t.sections[t.running]
		if s.earlier.Total == 0 {
			s.earlier = s.prints
		}
		s.prints, s.subtest = Prints{}, words[2]
	}
}
