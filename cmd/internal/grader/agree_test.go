package grader

import (
	"bytes"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/sandbox"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// replace changes whichever of the chapters' files holds old.
func (w work) replace(old, replacement string) work {
	w = maps.Clone(w)
	for name, data := range w {
		if !edition.IsTest(name) && strings.HasPrefix(name, "chapters/") {
			w[name] = bytes.ReplaceAll(data, []byte(old), []byte(replacement))
		}
	}
	return w
}

func (w work) rename(from, to string) work {
	if w[from] == nil {
		return w
	}
	return w.without(from).with(to, string(w[from]))
}

// usingPackage has the chapter in dir import a package of the learner's own.
func (w work) usingPackage(own, dir, pkg string) work {
	return w.with(own+"/log.go", "package dbg\n\nfunc Log() {}\n").
		with(dir+"logs.go", "package "+pkg+"\n\nimport dbg \""+book.Module+"/"+own+"\"\n\nfunc init() { dbg.Log() }\n")
}

const suppliedGo = sumsDir + "supplied.go"

// alterations are things that learners do to a workspace. Most mixes of them compile.
var alterations = map[string]func(work) work{
	"a wrong answer":                func(w work) work { return w.replace("return a + b", "return a - b") },
	"a deleted function":            func(w work) work { return w.replace("func Double(", "func doubled(") },
	"a deleted file":                func(w work) work { return w.without(zeroGo) },
	"a renamed file":                func(w work) work { return w.rename(totalGo, "chapters/02-totals/my sums.go") },
	"a change of case":              func(w work) work { return w.rename(addGo, sumsDir+"Add.go") },
	"a name like a copy's":          func(w work) work { return w.with(sumsDir+"add-2.go", "package sums\n\nfunc more() {}\n") },
	"a helper file":                 func(w work) work { return w.with(sumsDir+"help.go", "package sums\n\nfunc help() {}\n") },
	"a helper package":              func(w work) work { return w.usingPackage(sumsDir+"dbg", sumsDir, "sums") },
	"a package beside the chapters": func(w work) work { return w.usingPackage("chapters/util", "chapters/02-totals/", "totals") },
	"an ignored copy": func(w work) work {
		return w.with(sumsDir+"add (2).go", "//go:build ignore\n\npackage sums\n\nfunc Add() {}\n")
	},
	"another system's file":    func(w work) work { return w.with(sumsDir+"add_plan9.go", "package sums\n\nfunc Add() {}\n") },
	"an editor's file":         func(w work) work { return w.with(sumsDir+".#add.go", "junk").with(sumsDir+"_old.go", "junk") },
	"a C file":                 func(w work) work { return w.with(sumsDir+"notes.c", "junk") },
	"line ends":                func(w work) work { return w.replace("\n", "\r\n") },
	"a changed supplied value": func(w work) work { return w.replace("two = 2", "two = 3") },
	"a needed addition to supplied code": func(w work) work {
		return w.with(sumsDir+"uses.go", "package sums\n\nvar _ = extra\n").with(suppliedGo, "package sums\n\nconst two, extra = 2, 0\n").without(sumsDir + "types.go")
	},
	"a renamed supplied file": func(w work) work { return w.rename(suppliedGo, sumsDir+"types.go") },
	"a retired file":          func(w work) work { return w.with(sumsDir+"player.go", "package sums\n\nconst two = 2\n") },
	"an edited test":          func(w work) work { return w.with(sumsTest, "package sums_test\n") },
	"an added test":           func(w work) work { return w.with(sumsDir+"mine_test.go", "junk") },
	"a stray go.mod": func(w work) work {
		return w.with(sumsDir+"go.mod", "module scratch\n").with("chapters/go.mod", "module x\n")
	},
	"an edited harness": func(w work) work { return w.with("go-test-harness/exercise/check.go", "junk") },
}

func altered(b *book.Book, names []string) work {
	w := solved(b)
	for _, name := range names {
		w = alterations[name](w)
	}
	return w
}

func shuffledAlterations(random *rand.Rand) []string {
	names := slices.Sorted(maps.Keys(alterations))
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names
}

// contents lists what is compiled in each chapter, leaving out what cannot
// change a verdict: a file's name, and how its lines end.
func contents(module edition.Files) (all []string) {
	for name, data := range module {
		if strings.HasPrefix(name, "chapters/") {
			all = append(all, path.Dir(name)+": "+edition.Normalize(data))
		}
	}
	slices.Sort(all)
	return all
}

func TestCheckAndGradeChooseTheSameCode(t *testing.T) {
	b, random := smallBook(), rand.New(rand.NewPCG(1, 2))
	m := must(newBuilder(Assignment{Book: b, Chapters: b.Chapters}, t.TempDir(), sandbox.Sandbox{}))
	for range 400 {
		names := shuffledAlterations(random)[:1+random.IntN(6)]
		root := altered(b, names).write(t, t.TempDir())
		handedIn := must(must(intake.One(root)).Read(m.wanted)).Files()
		onDisk := func(dir string) (edition.Files, error) { return edition.Code(os.DirFS(root), dir) }
		for _, c := range b.Chapters {
			for _, keepEdits := range []bool{false, true} {
				grading := m.choice(c, m.ownWork(c, handedIn, true))
				grading.KeepEdits = keepEdits
				checked, _, err1 := m.assembler.Assemble(edition.Choice{Work: onDisk, KeepEdits: keepEdits}, c)
				graded, _, err2 := m.assembler.Assemble(grading, c)
				if err := errors.Join(err1, err2); err != nil || !slices.Equal(contents(checked), contents(graded)) {
					t.Fatalf("with %q, in chapter %d (%v), check builds\n%q\nand grade builds\n%q", names, c.Number, err, contents(checked), contents(graded))
				}
			}
		}
	}
}
