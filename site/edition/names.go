package edition

import (
	"maps"
	"slices"

	"github.com/letsbuild/letsbuild/site/godecl"
)

// Names is a set of top-level names, each "Name" or "Type.Method".
type Names map[string]bool

// Declared returns the names that the files declare, or nil if one does not parse.
func Declared(files Files) Names {
	names := Names{}
	for name, source := range files {
		file, err := godecl.Parse(name, string(source))
		if err != nil {
			return nil
		}
		for _, d := range file.Decls {
			for _, declared := range d.Names {
				names[declared] = true
			}
		}
	}
	delete(names, "_") // these may be declared many times
	delete(names, "init")
	return names
}

// Shares reports whether a name is in both sets.
func (n Names) Shares(other Names) bool { return n.hasAny(slices.Collect(maps.Keys(other))) }

func (n Names) holds(d *godecl.Decl) bool { return n.hasAny(d.Names) }

func (n Names) hasAny(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return n[name] })
}

// without returns one of the book's files less the declarations that drop picks.
func without(name string, source []byte, drop func(*godecl.Decl) bool) ([]byte, error) {
	file, err := godecl.Parse(name, string(source))
	if err != nil {
		return nil, err
	}
	for _, d := range file.Decls {
		if drop(d) {
			d.Delete()
		}
	}
	text, err := file.Render()
	return []byte(text), err
}
