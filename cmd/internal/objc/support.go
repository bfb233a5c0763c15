package objc

import (
	"context"
	"debug/elf"
	"debug/macho"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/solutions"
)

//go:embed bridge/*.go include support
var embedded embed.FS

const libraryHeader = "14-real-objective-c/examples/letsbuild.h"

// The chapters with which a program's runtime can end.
const (
	arcChapter     = 12
	classesChapter = 15
	blocksChapter  = 16
)

// A part is a file of support/, and the chapter that serves its calls.
type part struct {
	file    string
	chapter int
}

// parts is in the order of linking. Only library.c is left out.
func parts() []part {
	return []part{
		{"arc.c", arcChapter},
		{"classes.c", classesChapter}, {"send.S", classesChapter}, {"runtime.m", classesChapter}, {"foundation.m", classesChapter},
		{"blocks.c", blocksChapter},
	}
}

const libraryPart = "library.c"

// support is a folder that holds the headers, and each part compiled.
type support string

func (s support) headers() string           { return filepath.Join(string(s), "include") }
func (s support) object(file string) string { return filepath.Join(string(s), file+".o") }

func (s support) objects(chapter int, usesLibrary bool) (objects []string) {
	for _, p := range parts() {
		if p.chapter <= chapter {
			objects = append(objects, s.object(p.file))
		}
	}
	if usesLibrary {
		objects = append(objects, s.object(libraryPart))
	}
	return objects
}

// embeddedFiles returns the files under those folders, with Unix line ends.
func embeddedFiles(dirs ...string) (edition.Files, error) {
	files := edition.Files{}
	for _, dir := range dirs {
		err := fs.WalkDir(embedded, dir, func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				files[name], err = embedded.ReadFile(name)
				files[name] = []byte(edition.Normalize(files[name]))
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func buildSupport(ctx context.Context) (support, error) {
	files, err := embeddedFiles("include", "support")
	if err != nil {
		return "", err
	}
	if files["include/"+path.Base(libraryHeader)], err = fs.ReadFile(solutions.Files, libraryHeader); err != nil {
		return "", err
	}
	dir, err := cachedFolder(files, func(dir string) error {
		for name, data := range files {
			name = filepath.Join(dir, filepath.FromSlash(name))
			if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
				return err
			}
			if err := os.WriteFile(name, data, 0o644); err != nil {
				return err
			}
		}
		var compiles errgroup.Group
		for _, p := range append(parts(), part{file: libraryPart}) {
			compiles.Go(func() error { return support(dir).compile(ctx, p.file) })
		}
		return compiles.Wait()
	})
	return support(dir), err
}

func (s support) compile(ctx context.Context, file string) error {
	var flags []string
	if path.Ext(file) == ".m" {
		// Otherwise [cls alloc] would become a call to objc_alloc, even inside objc_alloc.
		flags = append(languageFlags(false), "-fno-objc-convert-messages-to-runtime-calls")
	}
	said, err := clang(ctx, append(flags, "-O1", "-w", "-I", s.headers(), "-c", "-o", s.object(file), filepath.Join(string(s), "support", file))...)
	if err != nil {
		return fmt.Errorf("clang cannot compile the runtime's %s (%w):\n%s", file, err, said)
	}
	return nil
}

// needs returns the last chapter whose parts define something that the objects
// lack, and whether libraryPart does.
func (s support) needs(objects []string) (chapter int, library bool, err error) {
	var own, lacking []string
	for _, object := range objects {
		defined, undefined, err := symbolsOf(object)
		if err != nil {
			return 0, false, err
		}
		own, lacking = append(own, defined...), append(lacking, undefined...)
	}
	lacking = slices.DeleteFunc(lacking, func(name string) bool { return slices.Contains(own, name) })
	chapter = arcChapter
	for _, p := range append(parts(), part{file: libraryPart}) {
		defined, _, err := symbolsOf(s.object(p.file))
		if err != nil {
			return 0, false, err
		}
		if slices.ContainsFunc(defined, func(name string) bool { return slices.Contains(lacking, name) }) {
			chapter, library = max(chapter, p.chapter), p.file == libraryPart
		}
	}
	return chapter, library, nil
}

func symbolsOf(object string) (defined, undefined []string, err error) {
	add := func(name string, isDefined bool) {
		if isDefined {
			defined = append(defined, name)
		} else {
			undefined = append(undefined, name)
		}
	}
	if runtime.GOOS == "darwin" {
		file, err := macho.Open(object)
		if err != nil {
			return nil, nil, err
		}
		const external = 1
		for i := 0; file.Symtab != nil && i < len(file.Symtab.Syms); i++ {
			if s := file.Symtab.Syms[i]; s.Type&external != 0 {
				add(s.Name, s.Sect != 0)
			}
		}
		return defined, undefined, file.Close()
	}
	file, err := elf.Open(object)
	if err != nil {
		return nil, nil, err
	}
	symbols, _ := file.Symbols() // an empty source file has none
	for _, s := range symbols {
		if elf.ST_BIND(s.Info) != elf.STB_LOCAL {
			add(s.Name, s.Section != elf.SHN_UNDEF)
		}
	}
	return defined, undefined, file.Close()
}
