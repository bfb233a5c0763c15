// Package gobuild reads, screens and compiles the Go code in a workspace.
package gobuild

import (
	"bytes"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/letsbuild/letsbuild/site/verdict"
)

// ModulePath is the module path of the book and of every workspace.
const ModulePath = "github.com/letsbuild/letsbuild"

// An Overlay replaces, adds or (with nil content) hides files for a build,
// leaving the disk alone. Its keys are slash paths from the module's root.
type Overlay map[string][]byte

// A Module is a folder with a go.mod, seen through an overlay.
type Module struct {
	Root    string
	Overlay Overlay
	// Env holds extra settings for the go command, such as "GOCACHE=...".
	Env []string
	// OnSlowBuild, if set, is called from another goroutine when a build has
	// gone on long enough to need explaining.
	OnSlowBuild func()
}

// With returns the module with one more overlay on top.
func (m Module) With(top Overlay) Module {
	merged := Overlay{}
	maps.Copy(merged, m.Overlay)
	maps.Copy(merged, top)
	m.Overlay = merged
	return m
}

// Path returns where a slash path from the module's root is on disk.
func (m Module) Path(name string) string {
	return filepath.Join(m.Root, filepath.FromSlash(name))
}

// A File is one file that the go command would look at.
type File struct {
	Name string // a slash path from the module's root
	Data []byte
}

// IsTest reports whether the file is compiled only for tests.
func (f File) IsTest() bool { return strings.HasSuffix(f.Name, "_test.go") }

// IsCode reports whether the file is Go source other than a test.
func (f File) IsCode() bool { return strings.HasSuffix(f.Name, ".go") && !f.IsTest() }

// foreignSource lists the kinds of file other than Go that go build compiles or links.
var foreignSource = strings.Fields(".s .S .sx .c .cc .cpp .cxx .m .f .F .for .f90 .swig .swigcxx .syso")

// isSource leaves out what the go command does, such as editors' lock files.
func isSource(base string) bool {
	ext := path.Ext(base)
	return base[0] != '.' && base[0] != '_' && (ext == ".go" || slices.Contains(foreignSource, ext))
}

// Files returns the source files of one folder, sorted by name. A missing
// folder has none.
func (m Module) Files(dir string) ([]File, error) { return m.read(dir, isSource) }

// Code is Files without the tests.
func (m Module) Code(dir string) ([]File, error) {
	return m.read(dir, func(base string) bool { return isSource(base) && !File{Name: base}.IsTest() })
}

func (m Module) read(dir string, wanted func(base string) bool) ([]File, error) {
	entries, err := os.ReadDir(m.Path(dir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var files []File
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		if _, replaced := m.Overlay[name]; replaced || entry.IsDir() || !wanted(entry.Name()) {
			continue
		}
		data, err := os.ReadFile(m.Path(name))
		if errors.Is(err, fs.ErrNotExist) {
			continue // an editor is in the middle of a save
		} else if err != nil {
			return nil, err
		}
		files = append(files, File{name, data})
	}
	for name, data := range m.Overlay {
		if data != nil && path.Dir(name) == dir && wanted(path.Base(name)) {
			files = append(files, File{name, data})
		}
	}
	slices.SortFunc(files, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
	return files, nil
}

// A Package is one folder under chapters/.
type Package struct {
	Dir   string
	Name  string // empty if no file has a readable package clause
	Files []File
}

// Chapters returns the packages under chapters/ that a build of dir and its
// tests compiles, sorted by folder. Dir itself is among them if it is a chapter.
func (m Module) Chapters(dir string) ([]Package, error) {
	var packages []Package
	queue := []string{dir}
	for i := 0; i < len(queue); i++ {
		read := m.Code
		if i == 0 {
			read = m.Files
		}
		files, err := read(queue[i])
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", queue[i], err)
		}
		pkg := Package{Dir: queue[i], Files: files}
		for _, file := range files {
			// The compiler will report a file that does not parse.
			syntax, _ := parser.ParseFile(token.NewFileSet(), "", file.Data, parser.ImportsOnly|parser.SkipObjectResolution)
			if pkg.Name == "" && file.IsCode() && !bytes.Contains(file.Data, []byte("//go:build")) {
				pkg.Name = syntax.Name.Name
			}
			for _, spec := range syntax.Imports {
				imported, _ := strconv.Unquote(spec.Path.Value)
				local, ok := strings.CutPrefix(imported, ModulePath+"/")
				if ok && isChapter(local) && !slices.Contains(queue, local) {
					queue = append(queue, local)
				}
			}
		}
		if isChapter(pkg.Dir) {
			packages = append(packages, pkg)
		}
	}
	slices.SortFunc(packages, func(a, b Package) int { return strings.Compare(a.Dir, b.Dir) })
	return packages, nil
}

func isChapter(dir string) bool {
	return strings.HasPrefix(dir, "chapters/") && fs.ValidPath(dir)
}

// CodeOf returns the packages' files, tests aside.
func CodeOf(packages []Package) verdict.Code {
	code := verdict.Code{}
	for _, pkg := range packages {
		for _, file := range pkg.Files {
			if file.IsCode() {
				code[file.Name] = file.Data
			}
		}
	}
	return code
}
