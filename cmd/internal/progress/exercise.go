package progress

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/atomicfile"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/godecl"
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
func Line(w *workspace.Workspace, e *book.Exercise) int { return lineAmong(w, e, e.Functions) }

// LineAtFault is Line for an exercise that has failed in these words. Of several
// functions it takes the one that they name, and gives 0 rather than guess.
func LineAtFault(w *workspace.Workspace, e *book.Exercise, failure string) int {
	suspects := e.Functions
	if len(suspects) > 1 {
		words := strings.FieldsFunc(failure, func(r rune) bool { return !unicode.IsLetter(r) })
		suspects = slices.DeleteFunc(slices.Clone(suspects), func(name string) bool {
			return !slices.Contains(words, name[strings.LastIndex(name, ".")+1:])
		})
	}
	if len(suspects) != 1 {
		return 0
	}
	return lineAmong(w, e, suspects)
}

func lineAmong(w *workspace.Workspace, e *book.Exercise, functions []string) int {
	source, err := os.ReadFile(w.Path(e.Path()))
	if err != nil {
		return 0
	}
	positions := token.NewFileSet()
	file, _ := parser.ParseFile(positions, "", source, parser.SkipObjectResolution)
	first := 0
	for _, decl := range file.Decls {
		function, ok := decl.(*ast.FuncDecl)
		if !ok || !slices.Contains(functions, godecl.FuncName(function)) {
			continue
		}
		start, end := positions.Position(function.Pos()), positions.Position(function.End())
		if end.Offset > start.Offset && strings.Contains(string(source[start.Offset:end.Offset]), "exercise.NotWritten(") {
			return start.Line
		}
		if first == 0 {
			first = start.Line
		}
	}
	return first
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
