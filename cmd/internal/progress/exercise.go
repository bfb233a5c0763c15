package progress

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/atomicfile"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/godecl"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// Current returns the exercise that the learner is at: the first not to pass,
// unless a compile error, which fails them all, lies in a later one.
func (r *Result) Current(w *workspace.Workspace) *book.Exercise {
	current, start := r.Exercise(*r.FirstUnpassed()), 0
	for _, e := range r.Chapter.Exercises {
		if len(r.Problems) > 0 && r.Problems[0].File == e.Path() {
			if line := Line(w, e); start < line && line <= r.Problems[0].Line {
				current, start = e, line
			}
		}
	}
	return current
}

// Line returns where to start editing e in the learner's file: at a function
// that is still a stub, or else at the first. It is 0 if there is none.
func Line(w *workspace.Workspace, e *book.Exercise) int { return startAmong(functionsOf(w, e)) }

// LineAtFault is Line for an exercise that has failed. Of several functions it
// takes the one that the failure names, or else the one that ran last.
func LineAtFault(w *workspace.Workspace, e *book.Exercise, v verdict.Verdict) int {
	all := functionsOf(w, e)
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

func functionsOf(w *workspace.Workspace, e *book.Exercise) (functions []function) {
	source, err := os.ReadFile(w.Path(e.Path()))
	if err != nil {
		return nil
	}
	positions := token.NewFileSet()
	file, _ := parser.ParseFile(positions, "", source, parser.SkipObjectResolution)
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && slices.Contains(e.Functions, godecl.FuncName(f)) {
			start, end := positions.Position(f.Pos()), positions.Position(f.End())
			stub := end.Offset > start.Offset && strings.Contains(string(source[start.Offset:end.Offset]), "exercise.NotWritten(")
			functions = append(functions, function{f.Name.Name, start.Line, end.Line, stub})
		}
	}
	return functions
}

type hintsFile struct {
	Version int            `json:"version"`
	Shown   map[string]int `json:"shown"` // by exercise name
}

// NextHint returns how many of e's hints to show: one more than last time.
func NextHint(w *workspace.Workspace, e *book.Exercise) int {
	name := w.Path(workspace.StateDir + "/hints.json")
	var hints hintsFile
	if data, err := os.ReadFile(name); err != nil || json.Unmarshal(data, &hints) != nil || hints.Shown == nil {
		hints.Shown = map[string]int{}
	}
	hints.Version = 1
	hints.Shown[e.Name] = min(max(hints.Shown[e.Name], 0)+1, len(e.Hints))
	if data, err := json.Marshal(hints); err == nil {
		_ = atomicfile.Write(name, data) // without it, the same hint is shown again
	}
	return hints.Shown[e.Name]
}
