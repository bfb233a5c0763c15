package scenario_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/letsbuild/letsbuild/go-test-harness/scenario"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestAFilePlaysTheSameHoweverItWasSaved(t *testing.T) {
	// The mistake at the end shows that lines are counted alike too.
	const clean = "# café\nnew a\n\nrepeat 2\n  retain a # twice\nend\nset a.f nil\nshow count a\nrelease b\n"
	const wantOutput, wantError = "count a = 3\n", `f:9: there is no object named "b"`
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, src := range map[string]string{
		"clean":               clean,
		"CRLF":                replace("\n", "\r\n"),
		"CR":                  replace("\n", "\r"),
		"CRLF twice over":     replace("\n", "\r\r\n"),
		"BOM":                 "\ufeff" + clean,
		"UTF-16LE":            inUTF16("\ufeff"+replace("\n", "\r\n"), binary.LittleEndian),
		"UTF-16BE":            inUTF16("\ufeff"+clean, binary.BigEndian),
		"UTF-16LE, no BOM":    inUTF16(clean, binary.LittleEndian),
		"UTF-16BE, no BOM":    inUTF16(clean, binary.BigEndian),
		"tabs":                replace(" ", "\t"),
		"trailing spaces":     replace("\n", " \t\n"),
		"no-break spaces":     replace(" ", "\u00a0"),
		"Latin-1":             replace("é", "\xe9\x85 new x", " ", "\xa0"),
		"capitals":            replace("new", "New", "repeat", "REPEAT", "end", "End", "nil", "NIL", "show count", "Show COUNT"),
		"no last newline":     strings.TrimSuffix(clean, "\n"),
		"a comment, touching": replace("a #", "a#"),
	} {
		if got, err := play(src, tiny); got != wantOutput || err == nil || err.Error() != wantError {
			t.Errorf("%s: got %q and %v, want %q and %s", name, got, err, wantOutput, wantError)
		}
	}
}

func TestAMistakeGivesItsLineAndCause(t *testing.T) {
	checkStops(t, 2, map[string]string{
		"new a; relase a":                   `f:2: unknown statement "relase"; did you mean "release"?`,
		"NWE a":                             `f:1: unknown statement "NWE"; did you mean "new"?`,
		"shwo pool":                         `f:1: unknown statement "shwo"; did you mean "show"?`,
		"frobnicate a":                      `f:1: unknown statement "frobnicate"; the statements are new, tagged, retain,`,
		"\x1b[32mnew a":                     `f:1: unknown statement "\x1b[32mnew"; the file has a terminal's colour codes`,
		"// hello":                          `f:1: unknown statement "//"; a comment starts with #`,
		"\x7fELF\x02\x01\x00":               `f:1: unknown statement "\x7fELF\x02\x01\x00"; this does not look like a text file`,
		"show cuont a":                      `f:1: show needs one of count, weak, isa, referrers, pool, not "cuont"; did you mean "count"?`,
		"show":                              `f:1: show needs one of count,`,
		"new a rwa":                         `f:1: unexpected "rwa"; did you mean "raw"?`,
		"when a dise":                       `f:1: unexpected "dise"; did you mean "dies"?`,
		"when a":                            `f:1: dies is missing; write: when OBJECT dies`,
		"associate a key":                   `f:1: VALUE is missing`,
		"push p q":                          `f:1: unexpected "q"; write one statement to a line: push POOL`,
		"new 9lives":                        `f:1: "9lives" is not a name`,
		"new <b>":                           `f:1: "<b>" is not a name`,
		"new Nil":                           `f:1: an object's name is needed here`,
		"set a b":                           `f:1: "a" is not a field`,
		"set a.b.c nil":                     `f:1: "b.c" is not a name`,
		"weak b.parent a":                   `f:1: "b.parent" is a field, and a script's fields are all strong; give the weak variable a plain name, as in: weak b_parent VALUE`,
		"release a.b":                       `f:1: "a.b" is a field, and a field can only be set`,
		"set a.b = c":                       `f:1: a statement has no =; write: set OBJECT.FIELD VALUE`,
		"retain a 1.5":                      `f:1: "1.5" is not a count`,
		"retain a 0":                        `f:1: "0" is not a count`,
		"retain a -1":                       `f:1: "-1" is not a count`,
		"retain a 0x10":                     `f:1: "0x10" is not a count`,
		"tagged n 1152921504606846976":      `f:1: "1152921504606846976" is not a payload`,
		"new o$":                            `f:1: "o$" has a $ outside any repeat`,
		"new a; end":                        `f:2: this end has no repeat, when or thread to close`,
		"repeat 2; thread; end":             `f:1: this repeat block has no end`,
		"new parent; retain parnet":         `f:2: there is no object named "parnet"; did you mean "parent"?`,
		"new dog; retain Dog":               `f:2: there is no object named "Dog"; did you mean "dog"?`,
		"new a; set a.f nill":               `f:2: there is no object named "nill"; did you mean "nil"?`,
		"push outer; pop outre":             `f:2: there is no pool named "outre"; did you mean "outer"?`,
		"new a; new a":                      `f:2: the name a is taken: the object made at line 1 is still alive`,
		"new a; when a dies; weak w a; end": `f:3: chapter 2's runtime cannot play "weak w a": chapter 7 adds that`,
		"new a raw":                         `f:1: chapter 2's runtime cannot play "new a raw": chapter 5 adds that`,
	})
}

func TestAReadErrorIsReported(t *testing.T) {
	_, err := scenario.Read("f", iotest.ErrReader(errors.New("the disk is gone")))
	if scenario.ExitCode(err) != 2 || !strings.Contains(err.Error(), "the disk is gone") {
		t.Errorf("got %v, want the reader's error", err)
	}
}

// FuzzParse checks that any bytes give a script or a one-line error, and that a
// script's own words parse to the same words.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"", "\xff\xfe", "\xff\xfe\x00\x00n", "n\x00e\x00w", "\x1a", "end", "show", "set . .", "repeat 99999999999999999999",
		lines("repeat 2; tagged t$ 1$; when t$ dies; thread; set t$.f$ nil; end; end; end"),
		inUTF16("\ufeffnew é\r\nshow isa é", binary.BigEndian),
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		script, err := scenario.Parse("f", src)
		if err != nil {
			if e, ok := errors.AsType[*scenario.Error](err); !ok || e.Kind != scenario.Invalid || e.Line < 1 || strings.ContainsAny(e.Message, "\n\r\x1b") {
				t.Fatalf("the error is %#v", err)
			}
			return
		}
		statements := func(s *scenario.Script) (text string) {
			for line := range len(src) {
				text += s.Statement(line+1) + "\n"
			}
			return text
		}
		if again, err := scenario.Parse("f", []byte(statements(script))); err != nil || statements(again) != statements(script) {
			t.Fatalf("%q does not parse to itself: %v", statements(script), err)
		}
	})
}
