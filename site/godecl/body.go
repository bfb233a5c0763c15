package godecl

import (
	"go/ast"
	"go/token"
	"slices"
)

// PackageEnd returns the offset in Source just after the package clause.
func (f *File) PackageEnd() int { return f.offset(f.syntax.Name.End()) }

// BodyOffset returns the offset in the file's Source of a function's opening brace.
func (d *Decl) BodyOffset() int { return d.body }

// Block returns a function's body as a block that does the same when nested in
// another function with that signature. Labels, whose scope is the whole
// function, get a suffix. It fails if d is no function, or if nesting would
// turn an assignment to a parameter or result into a new variable.
func (d *Decl) Block(labelSuffix string) (string, bool) {
	fn, ok := d.node.(*ast.FuncDecl)
	if !ok || fn.Body == nil || slices.ContainsFunc(fn.Body.List, redeclaresParameter) {
		return "", false
	}
	var edits []edit
	insert := func(pos token.Pos, text string) {
		at := d.File.offset(pos) - d.body
		edits = append(edits, edit{at, at, text})
	}
	for node := range ast.Preorder(fn.Body) {
		switch node := node.(type) {
		case *ast.LabeledStmt:
			insert(node.Label.End(), labelSuffix)
		case *ast.BranchStmt:
			if node.Label != nil {
				insert(node.Label.End(), labelSuffix)
			}
		}
	}
	if fn.Type.Results.NumFields() == 0 {
		insert(fn.Body.Rbrace, "; return")
	}
	return apply(d.File.Source[d.body:d.end], edits), true
}

func redeclaresParameter(statement ast.Stmt) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE && slices.ContainsFunc(assignment.Lhs, func(left ast.Expr) bool {
		id, ok := left.(*ast.Ident)
		if !ok || id.Obj == nil {
			return false
		}
		_, isParameter := id.Obj.Decl.(*ast.Field)
		return isParameter
	})
}
