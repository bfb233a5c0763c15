package edition

import (
	"bytes"
	"errors"
	"go/build"
	"io"
	"io/fs"
	"path"
	"runtime"
)

// Code returns the files directly in dir that Go would compile, tests aside.
// Whatever their names, those count; a copy marked "//go:build ignore" and an
// editor's hidden file do not. A missing folder has none.
func Code(fsys fs.FS, dir string) (Files, error) {
	entries, err := fs.ReadDir(fsys, dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	code := Files{}
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		if entry.IsDir() || IsTest(name) || !Compiles(name, nil) {
			continue
		}
		data, err := fs.ReadFile(fsys, name)
		if errors.Is(err, fs.ErrNotExist) {
			continue // an editor is in the middle of a save
		} else if err != nil {
			return nil, err
		}
		if Compiles(name, data) {
			code[name] = data
		}
	}
	return code, nil
}

// Compiles asks Go's own rules about a file's name and its build constraints.
// One that they cannot read counts, so that the compiler will say what is wrong.
func Compiles(name string, data []byte) bool {
	rules := build.Default
	rules.GOOS, rules.GOARCH, rules.CgoEnabled = runtime.GOOS, runtime.GOARCH, false
	rules.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }
	match, err := rules.MatchFile("", path.Base(name))
	return path.Ext(name) == ".go" && (match || err != nil)
}
