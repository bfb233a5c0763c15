package progress

import (
	"maps"
	"os"
	"path"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// Module returns the workspace as a grader would see it: the learner's code
// with the book's own harness, and the book's own tests of c.
func (t *Tracker) Module(c *book.Chapter) (gobuild.Module, error) {
	module := gobuild.Module{Root: t.Workspace.Root, Overlay: gobuild.Overlay{}, OnSlowBuild: t.OnSlowBuild}
	fixed, err := edition.Harness(t.Book)
	if err != nil {
		return module, err
	}
	supplied, err := edition.Supplied(t.Book, c)
	if err != nil {
		return module, err
	}
	maps.DeleteFunc(supplied, func(name string, _ []byte) bool { return !edition.IsTest(name) })
	maps.Copy(fixed, supplied)
	if !t.Workspace.IsClone {
		fixed["go.mod"] = edition.GoMod()
	}

	dirs := map[string]bool{}
	for name, want := range fixed {
		if path.Ext(name) == ".go" {
			dirs[path.Dir(name)] = true
		} else if name != "go.mod" {
			continue
		}
		if got, err := os.ReadFile(module.Path(name)); err != nil || edition.Normalize(got) != string(want) {
			module.Overlay[name] = want
		}
	}
	// Hide tests added to the chapter, and code added to the harness.
	for dir := range dirs {
		entries, _ := os.ReadDir(module.Path(dir))
		for _, entry := range entries {
			name := dir + "/" + entry.Name()
			if fixed[name] == nil && strings.HasSuffix(name, ".go") && edition.IsTest(name) == (dir == c.Dir()) {
				module.Overlay[name] = nil
			}
		}
	}
	return module, nil
}

// reference returns the overlay that puts the solution in c's place.
func (t *Tracker) reference(c *book.Chapter) (gobuild.Overlay, error) {
	own, err := t.folder(c.Dir())
	if err != nil {
		return nil, err
	}
	overlay := gobuild.Overlay{}
	for _, file := range own.code {
		overlay[file.Name] = nil
	}
	solved, err := edition.Chapter(t.Book, c, edition.All)
	for name, data := range solved {
		if isCodeOf(c, name) {
			overlay[name] = data
		}
	}
	return overlay, err
}

// untouched reports whether c's code is still the starter, which fails every
// exercise. Knowing that saves a new clone from compiling anything.
func (t *Tracker) untouched(c *book.Chapter) (bool, error) {
	own, err := t.folder(c.Dir())
	if err != nil {
		return false, err
	}
	if own.stubs < len(c.Exercises) {
		return false, nil // the usual case, settled without generating the starter
	}
	files, err := edition.Chapter(t.Book, c, edition.None)
	if err != nil {
		return false, err
	}
	maps.DeleteFunc(files, func(name string, _ []byte) bool { return !isCodeOf(c, name) })
	for _, file := range own.code {
		if want, ok := files[file.Name]; !ok || edition.Normalize(file.Data) != string(want) {
			return false, nil
		}
	}
	return len(files) == len(own.code), nil
}

func isCodeOf(c *book.Chapter, name string) bool {
	return path.Dir(name) == c.Dir() && gobuild.File{Name: name}.IsCode()
}
