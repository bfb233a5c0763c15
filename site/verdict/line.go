package verdict

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/godecl"
)

// Line returns where to start editing e in source, which is its file, or 0. Of
// several functions it takes the last in which the failure shows a line, or one
// that the failure names, or that ran last, or that is still a stub, or else the first.
func (v Verdict) Line(e *book.Exercise, source []byte) int {
	all := functionsOf(e, source)
	suspects := v.named(all)
	if len(suspects) == 0 {
		suspects = all
	}
	var ran []int
	for _, place := range v.Lines {
		line, _ := strconv.Atoi(strings.TrimPrefix(place, e.Path()+":"))
		ran = append(ran, line)
	}
	shown := v.linesShown(e)
	return cmp.Or(startAround(shown, suspects), startAround(shown, all), startAround(ran, suspects), startAmong(suspects))
}

// named returns the functions that the failure names, in the order that it does:
// in Outer(Inner(1)), the result is Outer's.
func (v Verdict) named(all []function) (named []function) {
	headline, _, _ := strings.Cut(v.Message, "\n")
	for _, word := range strings.FieldsFunc(headline+" "+v.Case, func(r rune) bool { return !unicode.IsLetter(r) }) {
		for _, f := range all {
			if f.name == word {
				named = append(named, f)
			}
		}
	}
	return named
}

var shownPlace = regexp.MustCompile(`(called from +)?([\w./-]+\.go):(\d+)`)

// linesShown returns the lines of e's file that the message shows, the last first.
// Callers count only when a lock is missing, since taking it may be their job.
func (v Verdict) linesShown(e *book.Exercise) (lines []int) {
	lockMissing := strings.Contains(v.Message, "without holding")
	for _, match := range slices.Backward(shownPlace.FindAllStringSubmatch(v.Message, -1)) {
		if file := match[2]; (file == e.Path() || file == path.Base(e.File)) && (match[1] == "" || lockMissing) {
			line, _ := strconv.Atoi(match[3])
			lines = append(lines, line)
		}
	}
	return lines
}

// startAround returns the start of the function that holds the earliest of lines to be in one, or 0.
func startAround(lines []int, functions []function) int {
	for _, line := range lines {
		for _, f := range functions {
			if f.start <= line && line <= f.end {
				return f.start
			}
		}
	}
	return 0
}

// A function is one of an exercise's, as it stands in the learner's file.
type function struct {
	name       string // without its receiver
	start, end int
	stub       bool
}

func startAmong(functions []function) int {
	if len(functions) == 0 {
		return 0
	}
	return functions[max(0, slices.IndexFunc(functions, func(f function) bool { return f.stub }))].start
}

func functionsOf(e *book.Exercise, source []byte) (functions []function) {
	positions := token.NewFileSet()
	file, _ := parser.ParseFile(positions, "", string(source), parser.SkipObjectResolution)
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && slices.Contains(e.Functions, godecl.FuncName(f)) {
			start, end := positions.Position(f.Pos()), positions.Position(f.End())
			stub := end.Offset > start.Offset && strings.Contains(string(source[start.Offset:end.Offset]), "exercise.NotWritten(")
			functions = append(functions, function{f.Name.Name, start.Line, end.Line, stub})
		}
	}
	return functions
}
