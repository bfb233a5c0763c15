package godecl

import (
	"go/ast"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Import is one line of an import block.
type Import struct {
	Name string // empty unless it is written out
	Path string
}

func (i Import) String() string { return strings.TrimSpace(i.Name + " " + strconv.Quote(i.Path)) }

var majorVersion = regexp.MustCompile(`/v\d+$`)

// qualifier returns the name that code uses for the package, or "" if the line
// does not tell: a chapter's folder is not its package's name.
func (i Import) qualifier() string {
	name := i.Name
	if name == "" {
		name = path.Base(majorVersion.ReplaceAllString(i.Path, ""))
	}
	if name == "_" || !token.IsIdentifier(name) {
		return ""
	}
	return name
}

func importsOf(syntax *ast.File) []Import {
	var imports []Import
	for _, spec := range syntax.Imports {
		var i Import
		i.Path, _ = strconv.Unquote(spec.Path.Value)
		if spec.Name != nil {
			i.Name = spec.Name.Name
		}
		imports = append(imports, i)
	}
	return imports
}

func (f *File) fixImports(available []Import) {
	used := map[string]bool{}
	for node := range ast.Preorder(f.syntax) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if id, ok := selector.X.(*ast.Ident); ok && id.Obj == nil {
				used[id.Name] = true
			}
		}
	}
	var kept []Import
	for _, i := range f.Imports {
		name := i.qualifier()
		if known := slices.IndexFunc(available, func(a Import) bool { return a.Path == i.Path }); known >= 0 && name == "" && i.Name == "" {
			name = available[known].qualifier()
		}
		if name == "" || used[name] {
			kept = append(kept, i)
			delete(used, name)
		}
	}
	for _, i := range available {
		if used[i.qualifier()] {
			kept = append(kept, i)
			delete(used, i.qualifier())
		}
	}
	if slices.Equal(kept, f.Imports) {
		return
	}
	block := importBlock(kept)
	for _, node := range f.syntax.Decls {
		if group, ok := node.(*ast.GenDecl); ok && group.Tok == token.IMPORT {
			f.splice(f.offset(group.Pos()), f.offset(group.End()), block)
			block = ""
		}
	}
	if block != "" {
		f.splice(f.PackageEnd(), f.PackageEnd(), "\n\n"+block)
	}
}

func importBlock(imports []Import) string {
	switch len(imports) {
	case 0:
		return ""
	case 1:
		return "import " + imports[0].String()
	}
	var standard, others string
	for _, i := range imports {
		if strings.Contains(i.Path, ".") {
			others += i.String() + "\n"
		} else {
			standard += i.String() + "\n"
		}
	}
	return "import (\n" + standard + "\n" + others + ")"
}
