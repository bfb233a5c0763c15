package verify

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/authoring/variant"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/godecl"
)

const designsDir = "/testdata/designs/"

func designsOf(b *book.Book, c *book.Chapter) []string {
	dirs, _ := fs.Glob(b.FS, c.SolutionDir()+designsDir+"[^.]*") // the pattern is well formed
	return dirs
}

// designMixes returns the sets of designs that t's chapter must pass with: its
// own, and those of the chapters below it. Each mix takes one design from every
// chapter that has one left, since a build for each would take minutes.
func (v *verifier) designMixes(t *task) [][]string {
	lists := [][]string{t.designs}
	if t.whole {
		for _, c := range t.chapter.Needs() {
			lists = append(lists, designsOf(v.Book, c))
		}
	}
	var mixes [][]string
	for _, list := range lists {
		for i, dir := range list {
			if i == len(mixes) {
				mixes = append(mixes, nil)
			}
			mixes[i] = append(mixes[i], dir)
		}
	}
	return mixes
}

// accepts checks that c passes with a mix of designs, and if not, finds which is to blame.
func (v *verifier) accepts(batch *variant.Batch, c *book.Chapter, mix []string) check {
	return func(ctx context.Context) (string, error) {
		files, err := v.readDesigns(mix)
		if err != nil {
			return "", err
		}
		if err = allPass(ctx, batch.AddAlone(files), c); err == nil {
			return "", nil
		}
		if len(mix) == 1 {
			return "", fmt.Errorf("%s: chapter %d rejects this design: %w", mix[0], c.Number, err)
		}
		for _, dir := range mix {
			if _, err := v.accepts(batch, c, []string{dir})(ctx); err != nil {
				return "", err
			}
		}
		return "", fmt.Errorf("%s: chapter %d rejects these designs together: %w", strings.Join(mix, ", "), c.Number, err)
	}
}

func (v *verifier) readDesigns(dirs []string) (edition.Files, error) {
	files := edition.Files{}
	for _, dir := range dirs {
		names, _ := fs.Glob(v.Book.FS, dir+"/[^._]*.go")
		if len(names) == 0 {
			return nil, fmt.Errorf("%s: a design must be a folder of Go files", dir)
		}
		solutionDir, _, _ := strings.Cut(dir, designsDir)
		for _, name := range names {
			text, err := v.layOver(path.Join(solutionDir, path.Base(name)), name)
			if err != nil {
				return nil, err
			}
			files[path.Join("chapters", path.Base(solutionDir), path.Base(name))] = []byte(edition.RewriteImports(text))
		}
	}
	return files, nil
}

// layOver returns the solution's file with the design's declarations in it, so
// that a design need not know about an exercise that is added later.
func (v *verifier) layOver(solution, design string) (string, error) {
	var parsed [2]*godecl.File
	for i, name := range []string{solution, design} {
		text, err := v.Book.ReadText(name)
		if err == nil {
			parsed[i], err = godecl.Parse(name, text)
		}
		if err != nil {
			return "", err
		}
	}
	for _, decl := range parsed[1].Decls {
		if old := godecl.Find(decl.Names[0], parsed[0]); old != nil {
			old.Replace(decl.Text())
		} else {
			parsed[0].Append(decl.Text())
		}
	}
	return parsed[0].Render(parsed[1].Imports...)
}
