package reference

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/godecl"
)

const (
	switchVariable = "LETSBUILD_STAND_INS"
	placeholder    = "BookSuffix"
)

// Use returns the environment's entry that makes a mixed program use the
// book's code for those exercises. Without one it uses the student's for all.
func Use(numbers []string) string { return switchVariable + "= " + strings.Join(numbers, " ") + " " }

// standIns returns a file with a renamed copy of every exercise's functions,
// and of the helpers that the starter lacks. A copy calls other exercises by
// their own names, and so goes through the switch.
func standIns(b *book.Book, c *book.Chapter) (string, error) {
	s, err := edition.ParseSolution(b, c)
	if err != nil {
		return "", err
	}
	file, err := godecl.Parse("", "package "+c.Package+"\n")
	if err != nil {
		return "", err
	}
	var helpers []*godecl.Decl
	suffixes := map[string]string{}
	for _, e := range c.Exercises {
		for _, d := range s.Helpers(e) {
			if !slices.Contains(helpers, d) {
				helpers = append(helpers, d)
			}
		}
	}
	for _, d := range helpers {
		for _, name := range d.Names {
			// A renamed type's methods cannot clash, and an interface may need their names.
			receiver, _, isMethod := strings.Cut(name, ".")
			if !isMethod || !slices.ContainsFunc(helpers, func(other *godecl.Decl) bool { return slices.Contains(other.Names, receiver) }) {
				suffixes[godecl.Reference(name)] = placeholder
			}
		}
	}
	delete(suffixes, "_")
	for _, d := range helpers {
		file.Append(d.Renamed(suffixes))
	}
	for _, e := range c.Exercises {
		file.Append(fmt.Sprintf("var %s = strings.Contains(os.Getenv(%q), %q)", switchOf(e, placeholder), switchVariable, " "+e.Number+" "))
		for _, d := range s.Functions(e) {
			text := "package p\n" + d.Renamed(suffixes)
			syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
			if err != nil {
				return "", err
			}
			fn := syntax.Decls[0].(*ast.FuncDecl)
			file.Append(text[fn.Pos()-1:fn.Name.End()-1] + placeholder + text[fn.Name.End()-1:])
		}
	}
	return file.Render(append(s.Imports(), godecl.Import{Path: "os"}, godecl.Import{Path: "strings"})...)
}

func switchOf(e *book.Exercise, suffix string) string {
	return "use" + strings.ReplaceAll(e.Number, ".", "_") + suffix
}

// A Mix is a student's code with the book's beside it.
type Mix struct {
	Files  edition.Files
	Suffix string // ends every name that was added
}

// Mix begins each of the student's exercise functions with a switch:
//
//	func Add(a, b int) int { if use1_1X { return AddX(a, b) }; ...the student's...
//
// No line moves, so failures read as they would without it. The suffix is a hash
// of the student's code, which therefore can neither clash with it nor call it.
func (r *Chapter) Mix(code edition.Files) Mix {
	mix := Mix{Files: edition.Files{}, Suffix: "Book" + code.Sum()[:12]}
	for name, source := range code {
		syntax, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
		if err != nil {
			continue // the compiler will say so
		}
		var out []byte
		done := 0
		insert := func(at token.Pos, text string) {
			out, done = append(append(out, source[done:at-1]...), text...), int(at-1)
		}
		for _, decl := range syntax.Decls {
			for _, e := range r.chapter.Exercises {
				if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil && slices.Contains(e.Functions, godecl.FuncName(fn)) {
					call := forward(fn, mix.Suffix, insert)
					insert(fn.Body.Lbrace+1, fmt.Sprintf("if %s { %s };", switchOf(e, mix.Suffix), call))
				}
			}
		}
		mix.Files[name] = append(out, source[done:]...)
	}
	mix.Files[r.chapter.Dir()+"/zz_book.go"] = []byte(strings.ReplaceAll(r.standIns, placeholder, mix.Suffix))
	return mix
}

// forward returns the statements that pass fn's arguments to the book's copy.
// It uses insert to name any that are blank.
func forward(fn *ast.FuncDecl, suffix string, insert func(token.Pos, string)) string {
	names := func(fields *ast.FieldList) (names []string) {
		for _, field := range fields.List {
			if field.Names == nil {
				names = append(names, fmt.Sprint("_", field.Pos(), suffix))
				insert(field.Pos(), names[len(names)-1]+" ")
			}
			for _, id := range field.Names {
				name := id.Name
				if name == "_" {
					name = fmt.Sprint("_", id.Pos(), suffix)
					insert(id.End(), name[1:])
				}
				names = append(names, name)
			}
			if _, variadic := field.Type.(*ast.Ellipsis); variadic {
				names[len(names)-1] += "..."
			}
		}
		return names
	}
	call := fn.Name.Name + suffix
	if fn.Recv != nil {
		call = strings.Join(names(fn.Recv), "") + "." + call
	}
	if fn.Type.TypeParams != nil {
		call += "[" + strings.Join(names(fn.Type.TypeParams), ", ") + "]"
	}
	call += "(" + strings.Join(names(fn.Type.Params), ", ") + ")"
	if fn.Type.Results.NumFields() == 0 {
		return call + "; return"
	}
	return "return " + call
}
