package workspace

import (
	"errors"
	"maps"
	"os"
	"path"
	"slices"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/godecl"
)

// Update brings the workspace up to b, and keeps all that the learner wrote.
func (w *Workspace) Update(b *book.Book, release string, wholeFile bool) (Result, error) {
	if w.IsClone {
		return Result{}, errors.New("this is a clone of the repository, so update it with git: commit your work, then git pull")
	}
	return w.change("update", func(p *plan) error {
		files, err := Files(b, w.options(b, release))
		if err != nil {
			return err
		}
		p.removeObsolete(b, files)
		for _, c := range w.Chapters(b) {
			if err := p.updateCode(b, c, files, wholeFile); err != nil {
				return err
			}
			maps.DeleteFunc(files, func(name string, _ []byte) bool { return edition.IsCode(name, c) })
		}
		for _, name := range files.Paths() {
			p.updateFile(name, files[name])
		}
		return nil
	})
}

// edited reports whether the file at name is there, and is not what the
// manifest lists as original.
func (w *Workspace) edited(name, original string) bool {
	data, err := os.ReadFile(w.Path(name))
	return err == nil && edition.Hash(data) != w.manifest.Files[original]
}

// removeObsolete drops what the last edition had and this one has not.
func (p *plan) removeObsolete(b *book.Book, files edition.Files) {
	for _, name := range slices.Sorted(maps.Keys(p.w.manifest.Files)) {
		switch {
		case files[name] != nil:
		case isFixed(name) || !p.w.edited(name, name):
			p.remove(name)
		case !slices.ContainsFunc(b.Chapters, func(c *book.Chapter) bool { return edition.IsCode(name, c) }):
			p.notef("%s is no longer part of the book; it stays because you edited it", name)
		}
	}
}

// updateFile updates a file that is not the learner's code.
func (p *plan) updateFile(name string, text []byte) {
	if name != ManifestFile && !isFixed(name) && p.w.edited(name, name) {
		isSameInBook := edition.Hash(text) == p.w.manifest.Files[name]
		if isSameInBook || name == "README.md" || name == ".gitignore" {
			return
		}
		if current, _ := os.ReadFile(p.w.Path(name)); edition.Normalize(current) != string(text) {
			p.notef("%s has a new version, so your edits to it are in the backup", name)
		}
	}
	p.put(name, text)
}

// updateCode updates the learner's files for c, which may have been set aside.
func (p *plan) updateCode(b *book.Book, c *book.Chapter, files edition.Files, wholeFile bool) error {
	present, err := p.w.goFiles(c.Dir())
	if err != nil {
		return err
	}
	// Borrowed would look only at this edition's file names.
	marked := slices.DeleteFunc(present, func(name string) bool {
		source, _ := os.ReadFile(p.w.Path(name))
		return !edition.IsBorrowed(source)
	})
	if len(marked) == 0 {
		return p.merge(c, c.Dir(), files, wholeFile)
	}
	reference, err := edition.Borrowed(b, c)
	if err != nil {
		return err
	}
	for _, name := range marked {
		p.remove(name)
	}
	for name, text := range reference {
		if edition.IsCode(name, c) {
			p.put(name, text)
		}
	}
	return p.merge(c, SetAsideDir(c), files, wholeFile)
}

// editedCode parses the files in dir that the learner has written in, and plans
// to remove the rest of the code there.
func (p *plan) editedCode(c *book.Chapter, dir string, wholeFile bool) ([]*godecl.File, error) {
	names, err := p.w.goFiles(dir)
	if err != nil {
		return nil, err
	}
	var own []*godecl.File
	for _, name := range slices.DeleteFunc(names, edition.IsTest) {
		if !p.w.edited(name, c.Dir()+"/"+path.Base(name)) {
			p.remove(name)
			continue
		}
		f, err := p.w.parse(name)
		var syntax *SyntaxError
		switch {
		case err == nil:
			own = append(own, f)
		case wholeFile && errors.As(err, &syntax):
			p.remove(name)
			p.notef("%s did not parse, so your version is now only in the backup", name)
		default:
			return nil, err
		}
	}
	return own, nil
}
