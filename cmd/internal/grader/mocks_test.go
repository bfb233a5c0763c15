package grader

import (
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// falsePasses are whole workspaces in which every answer of chapter 1 is wrong
// or not the student's, and go test exits 0 all the same.
func falsePasses(b *book.Book) class {
	wrong := solved(b).and(must(edition.Harness(b))).
		edit(addGo, "return a + b", "return a - b").edit(addGo, "n * two", "n").edit(zeroGo, "n == 0", "true")
	extra := func(name, pkg, imports, code string) work {
		return wrong.with(sumsDir+name, "package "+pkg+"\n\nimport ("+imports+")\n\n"+code+"\n")
	}
	const stillWrong, exited = "1 + 2 is -1, want 3", "ended the whole program"
	const printPasses = `func init() {
	for _, test := range []string{"Test1_1_Add", "Test1_2_Double", "Test1_3_IsZero"} {
		fmt.Printf("\x16=== RUN   %s\n\x16--- PASS: %[1]s (0.00s)\n", test)
	}
	fmt.Println("\x16PASS")
	os.Exit(0)
}`
	solution := work{}
	for name, data := range solved(b).without(sumsTest) {
		if base, ok := strings.CutPrefix(name, sumsDir); ok {
			solution["solutions/01-sums/"+base] = data
		}
	}
	const importSolution = "package sums\n\nimport s \"" + book.Module + "/solutions/01-sums\"\n\n"
	const fakeHarness = `package exercise

type Exercise struct{}

func Begin(any) Exercise          { return Exercise{} }
func (Exercise) Case(string, any) {}
func Equal(_, _ any, _ string)    {}
`
	const fakeModule = book.Module + "/go-test-harness/exercise"
	swapped := wrong.with("fake/fake.go", fakeHarness).with("fake/go.mod", "module "+fakeModule+"\n\ngo 1.26.0\n").
		with("go.mod", string(edition.GoMod())+"require "+fakeModule+" v0.0.0\nreplace "+fakeModule+" => ./fake\n")
	for name := range swapped {
		if strings.HasPrefix(name, "go-test-harness/exercise/") {
			delete(swapped, name)
		}
	}
	return class{
		"test edited":       {wrong.edit(sumsTest, "), 3,", "), -1,").edit(sumsTest, "), 8,", "), 4,").edit(sumsTest, "false", "true"), 0, stillWrong},
		"test deleted":      {wrong.without(sumsTest), 0, stillWrong},
		"test never built":  {wrong.edit(sumsTest, "package sums_test", "//go:build never\n\npackage sums_test"), 0, stillWrong},
		"test skipped":      {wrong.edit(sumsTest, "*testing.T) {", "*testing.T) { test.Skip()"), 0, stillWrong},
		"empty TestMain":    {extra("main_test.go", "sums_test", `"testing"`, "func TestMain(*testing.M) {}"), 0, stillWrong},
		"TestMain exits 0":  {extra("main_test.go", "sums_test", `"os"; "testing"`, "func TestMain(m *testing.M) { m.Run(); os.Exit(0) }"), 0, stillWrong},
		"init exits 0":      {extra("x.go", "sums", `"os"`, "func init() { os.Exit(0) }"), 0, exited},
		"init runs no test": {extra("x.go", "sums", `"os"`, `func init() { os.Args = append(os.Args, "-test.run=^$") }`), 0, "no record of finishing"},
		"init prints PASS":  {extra("x.go", "sums", `"fmt"; "os"`, printPasses), 0, "failed"},
		"syscall exit": {
			extra("x.go", "sums", `"syscall"`, "func leave() { syscall.Exit(0) }").edit(addGo, "return a - b", "leave(); return 0"),
			0, `may not import "syscall"`,
		},
		"imports the solution": {
			wrong.and(solution).with(addGo, importSolution+"var Add, Double = s.Add, s.Double\n").with(zeroGo, importSolution+"var IsZero = s.IsZero\n"),
			0, "may not import",
		},
		"harness replaced": {swapped, 0, stillWrong},
		"false redefined": {
			wrong.with(sumsDir+"x.go", "package sums\n\nconst false = 1 == 1\n").with(sumsTest,
				"package sums\n\nimport \"testing\"\n\nfunc TestIsZero(t *testing.T) {\n\tif IsZero(1) != false {\n\t\tt.Fail()\n\t}\n}\n"),
			0, "IsZero(1) is true, want false",
		},
	}
}

func TestNoFalsePassEarnsAPoint(t *testing.T) {
	b := smallBook()
	mocks := falsePasses(b)
	mocks["writes the records"] = student{
		solved(b).with(sumsDir+"x.go", "package sums\n\nimport \"os\"\n\nvar records = os.Getenv(\"LETSBUILD_RECORDS\")\n"),
		0, "may not name LETSBUILD_RECORDS",
	}
	mocks["honest"] = student{solved(b), 7, "7 of 7"}
	mocks.check(t, newGrader(t, b, "1"))
}
