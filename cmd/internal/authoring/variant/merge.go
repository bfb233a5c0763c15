package variant

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/godecl"
)

const switchVariable = "LETSBUILD_VARIANT"

const switchFile = `package %s

import (
	"os"
	"strconv"
)

var letsbuildVariant, _ = strconv.Atoi(os.Getenv(%q))
`

// A merger writes each variant's function bodies into the solution's:
//
//	func F() int { if letsbuildVariant == 3 { ...the third variant's body... }; ...the solution's... }
//
// No call is added and line directives keep the numbering, so a failure reads
// just as it would had the variant been compiled alone.
type merger struct {
	dir, pkg string
	files    map[string]*godecl.File
	branches map[*godecl.Decl][]string
	imports  map[*godecl.File][]godecl.Import // those that only variants have
	variants int
}

func newMerger(dir, pkg string, code edition.Files) (m *merger, err error) {
	m = &merger{
		dir: dir, pkg: pkg, files: map[string]*godecl.File{},
		branches: map[*godecl.Decl][]string{}, imports: map[*godecl.File][]godecl.Import{},
	}
	for name, source := range code {
		if m.files[name], err = godecl.Parse(name, string(source)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// add gives the variant a number, unless it differs from the solution outside
// function bodies. It may lack declarations, as a starter lacks helpers.
func (m *merger) add(files edition.Files) (number int, ok bool) {
	number = m.variants + 1
	branches := map[*godecl.Decl]string{}
	imports := map[*godecl.File][]godecl.Import{}
	for name, source := range files {
		base := m.files[name]
		if base != nil && base.Source == string(source) {
			continue
		}
		f, err := godecl.Parse(name, string(source))
		if base == nil || err != nil {
			return 0, false
		}
		for _, d := range f.Decls {
			if d.Code() == edition.KeepImport || slices.ContainsFunc(base.Decls, func(o *godecl.Decl) bool { return o.Code() == d.Code() }) {
				continue
			}
			if len(d.Names) != 1 {
				return 0, false
			}
			original := godecl.Find(d.Names[0], base)
			block, isBlock := d.Block("V" + strconv.Itoa(number))
			if original == nil || !isBlock || original.Signature() != d.Signature() {
				return 0, false
			}
			branches[original] = fmt.Sprintf("if letsbuildVariant == %d %s%s;", number, lineDirective(d), block)
			imports[base] = f.Imports
		}
	}
	for d, branch := range branches {
		m.branches[d] = append(m.branches[d], branch)
	}
	for f, all := range imports {
		for _, i := range all {
			if !slices.Contains(f.Imports, i) && !slices.Contains(m.imports[f], i) {
				m.imports[f] = append(m.imports[f], i)
			}
		}
	}
	m.variants++
	return number, true
}

// lineDirective puts what follows on the line of d's opening brace.
func lineDirective(d *godecl.Decl) string {
	return fmt.Sprintf("/*line :%d:1*/", 1+strings.Count(d.File.Source[:d.BodyOffset()], "\n"))
}

func (m *merger) render() edition.Files {
	files := edition.Files{m.dir + "/zz_letsbuild_variant.go": fmt.Appendf(nil, switchFile, m.pkg, switchVariable)}
	for name, f := range m.files {
		done := f.PackageEnd()
		out := []byte(f.Source[:done])
		for _, i := range m.imports[f] {
			out = fmt.Appendf(out, "; import %s", i)
		}
		for _, d := range f.Decls {
			if branches := m.branches[d]; branches != nil {
				inside := d.BodyOffset() + 1
				out = append(out, f.Source[done:inside]+strings.Join(branches, "")+lineDirective(d)...)
				done = inside
			}
		}
		files[name] = append(out, f.Source[done:]...)
	}
	return files
}
