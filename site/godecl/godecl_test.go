package godecl

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func parse(t *testing.T, source string) *File {
	t.Helper()
	f, err := Parse("p.go", source)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func equal(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func render(t *testing.T, f *File, available ...Import) string {
	t.Helper()
	text, err := f.Render(available...)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestParseNamesEveryDeclaration(t *testing.T) {
	f := parse(t, `package p
import "fmt"
const (a, b = 1, 2; c = 3)
type Map[K comparable, V any] struct{}
// Get gets.
func (m *Map[K, V]) Get(k K) (v V) { return }
func (Map[_, _]) Len() int
var _ = fmt.Sprint
func init() {}
`)
	var names [][]string
	for _, d := range f.Decls {
		names = append(names, d.Names)
	}
	equal(t, fmt.Sprint(names), "[[a b c] [Map] [Map.Get] [Map.Len] [_] [init]]")
	get := Find("Map.Get", parse(t, "package p"), f)
	equal(t, get.Doc(), "// Get gets.\n")
	equal(t, get.Signature(), "func (m *Map[K, V]) Get(k K) (v V) ")
	equal(t, get.Text(), get.Doc()+get.Signature()+"{ return }")
	for _, name := range []string{"_", "init", "Get", "fmt"} {
		if Find(name, f) != nil {
			t.Errorf("found %s", name)
		}
	}
}

func TestABrokenFileNamesItsLineAndStillDeclaresNames(t *testing.T) {
	const source = "package p\n\nvar n int\n\nfunc (t *T) A() {\n\tif {\n}\n\nfunc B() {}\n"
	if _, err := Parse("p.go", source); err == nil || !strings.HasPrefix(err.Error(), "p.go:6:") {
		t.Errorf("got %v, want an error at line 6", err)
	}
	equal(t, fmt.Sprint(Declared(source)), "[n T.A B]")
	equal(t, fmt.Sprint(Declared("not Go")), "[]")
}

func TestEditsLeaveOtherCommentsInPlace(t *testing.T) {
	const source = `package p

// A loose note.

// a is old.
func a()   {} // stays

// b goes.
var b = 1 // and so does this

/* the end */
`
	f := parse(t, source)
	Find("a", f).Replace(Find("a", f).Text())
	equal(t, render(t, f), source) // not even formatted

	f.Append("func c() {}")
	Find("b", f).Delete()
	Find("a", f).Replace("// a is new.\nfunc a() {}")
	equal(t, render(t, f), "package p\n\n// A loose note.\n\n// a is new.\nfunc a() {} // stays\n\n/* the end */\n\nfunc c() {}\n")

	f.Append("func {")
	if _, err := f.Render(); err == nil {
		t.Error("rendered an edit that does not parse")
	}
}

func TestRenderFixesImports(t *testing.T) {
	available := []Import{{Path: "strings"}, {Path: "math/rand/v2"}, {Name: "tally", Path: "x.org/01-tally"}}
	for name, c := range map[string]struct{ imports, code, want string }{
		"adds the first":           {"", "var _ = rand.N[int]", `"math/rand/v2"`},
		"drops the last":           {`import "os"`, "var _ = 0", ""},
		"keeps the file's choice":  {`import "math/rand"`, "var _ = rand.Int", `"math/rand"`},
		"keeps blank and dot":      {"import _ \"embed\"\nimport . \"os\"", "var _ = strings.Cut", `_ "embed" . "os" "strings"`},
		"a variable is no package": {"", "func _(strings struct{ n int }) { _ = strings.n }", ""},
		"a known folder in use":    {`import "x.org/01-tally"`, "var _ tally.T", `"x.org/01-tally"`},
		"a known folder unused":    {`import "x.org/01-tally"`, "var _ = 0", ""},
		"an unknown folder stays":  {`import "x.org/02-other"`, "var _ = 0", `"x.org/02-other"`},
		"the standard ones first":  {"", "var _, _ = tally.N, strings.Cut", `"strings" tally "x.org/01-tally"`},
	} {
		t.Run(name, func(t *testing.T) {
			f := parse(t, "package p\n"+c.imports+"\n")
			f.Append(c.code)
			equal(t, fmt.Sprint(parse(t, render(t, f, available...)).Imports), "["+c.want+"]")
		})
	}
}

func TestRenamedFollowsOnlyTheTopLevelName(t *testing.T) {
	// Each @ marks a place that must get the suffix.
	for _, marked := range []string{
		"// n@ counts n.\nfunc n@() { n@() }",
		"// nothing is not n.\nvar n@, _ = 0, \"n\"",
		"func f(n int) int { return n }",
		"func f() { _ = n@; n := 1; _ = n }",
		"var v, w = T{n: n@}, map[int]int{n@: 1}",
		"type T struct{ n int }",
		"// m@ recurs.\nfunc (t T) m@() { t.m@(); _ = t.n; m() }",
		"type I interface{ m@() }",
	} {
		d := parse(t, "package p\n\n"+strings.ReplaceAll(marked, "@", "")).Decls[0]
		equal(t, d.Renamed(map[string]string{"n": "@", Reference("T.m"): "@"}), marked)
	}
}

func TestUsesLeavesOutLocalsAndFields(t *testing.T) {
	uses := parse(t, "package p\nfunc f(a A) { b := B{field: c}; b.M(a) }").Decls[0].Uses()
	slices.Sort(uses)
	equal(t, fmt.Sprint(uses), "[.M A B c f]")
}

func TestBlockCanBeNested(t *testing.T) {
	for source, want := range map[string]string{
		"func f() { out: for { break out } }":           "{ out2: for { break out2 } ; return}",
		"func f(n int) int { { n := 1; return n } }":    "{ { n := 1; return n } }",
		"func f() (err error) { n, err := g(); return}": "",
		"var f = 1": "",
	} {
		block, ok := parse(t, "package p\n"+source).Decls[0].Block("2")
		if block != want || ok != (want != "") {
			t.Errorf("%s: got %q, %v, want %q", source, block, ok, want)
		}
	}
}
