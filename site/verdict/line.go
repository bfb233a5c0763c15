package verdict

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/godecl"
)

// Line returns where to start editing e in source, which is its file, or 0. Of
// several functions it takes the one that the failure names, or that ran last,
// or that is still a stub, or else the first.
func (v Verdict) Line(e *book.Exercise, source []byte) int {
	all := functionsOf(e, source)
	headline, _, _ := strings.Cut(v.Message, "\n")
	words := strings.FieldsFunc(v.Case+" "+headline, func(r rune) bool { return !unicode.IsLetter(r) })
	suspects := slices.DeleteFunc(slices.Clone(all), func(f function) bool { return !slices.Contains(words, f.name) })
	if len(suspects) == 0 {
		suspects = all
	}
	for _, place := range v.Lines {
		line, _ := strconv.Atoi(strings.TrimPrefix(place, e.Path()+":"))
		for _, f := range suspects {
			if f.start <= line && line <= f.end {
				return f.start
			}
		}
	}
	return startAmong(suspects)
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
