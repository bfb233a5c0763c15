package progress

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// cacheVersion must rise whenever the same code could get another verdict.
const cacheVersion = 1

// A folder is the code of one package under chapters/, tests aside.
type folder struct {
	code    []gobuild.File
	digest  []byte
	imports []string // folders
	stubs   int
}

// chapterImport may also match a comment, which only makes a key stricter.
var chapterImport = regexp.MustCompile(regexp.QuoteMeta(book.Module) + `/(chapters/[\w-]+(?:/[\w-]+)*)`)

func (t *Tracker) readFolder(dir string) (*folder, error) {
	files, err := gobuild.Module{Root: t.Workspace.Root}.Code(dir)
	if err != nil {
		return nil, err
	}
	f := &folder{code: files}
	sum := sha256.New()
	for _, file := range files {
		_, _ = fmt.Fprintf(sum, "%s %d\n", file.Name, len(file.Data))
		sum.Write(file.Data)
		for _, match := range chapterImport.FindAllSubmatch(file.Data, -1) {
			f.imports = append(f.imports, string(match[1]))
		}
		f.stubs += bytes.Count(file.Data, []byte("exercise.NotWritten("))
	}
	f.digest = sum.Sum(nil)
	return f, nil
}

func (t *Tracker) folder(dir string) (*folder, error) {
	if f, ok := t.folders.Load(dir); ok {
		return f.(*folder), nil
	}
	f, err := t.readFolder(dir)
	if err == nil {
		t.folders.Store(dir, f)
	}
	return f, err
}

// key identifies all that c's verdicts depend on. The tests and the harness
// are always the book's, so its edition stands for them.
func (t *Tracker) key(c *book.Chapter, read func(string) (*folder, error)) (string, error) {
	t.edition.Do(func() { t.edition.id, t.edition.err = edition.ID(t.Book) })
	if t.edition.err != nil {
		return "", t.edition.err
	}
	sum := sha256.New()
	_, _ = fmt.Fprintln(sum, cacheVersion, t.edition.id, t.Limits.OrDefaults())
	dirs := []string{c.Dir()}
	for _, needed := range c.Needs() {
		dirs = append(dirs, needed.Dir())
	}
	for i := 0; i < len(dirs); i++ {
		f, err := read(dirs[i])
		if err != nil {
			return "", err
		}
		sum.Write(f.digest)
		for _, imported := range f.imports {
			if !slices.Contains(dirs, imported) {
				dirs = append(dirs, imported)
			}
		}
	}
	return fmt.Sprintf("%x", sum.Sum(nil)), nil
}

type cacheEntry struct {
	Version int     `json:"version"`
	Key     string  `json:"key"`
	Result  *Result `json:"result"`
}

func (t *Tracker) cachePath(c *book.Chapter) string {
	return t.Workspace.Path(workspace.StateDir + "/cache/" + c.Folder + ".json")
}

// load returns the cached result, or nil. A damaged entry is only a miss.
func (t *Tracker) load(c *book.Chapter, key string) *Result {
	data, err := os.ReadFile(t.cachePath(c))
	var entry cacheEntry
	if t.Fresh || err != nil || json.Unmarshal(data, &entry) != nil || entry.Key != key || entry.Result == nil {
		return nil
	}
	r := entry.Result
	if !slices.EqualFunc(r.Verdicts, c.Exercises, func(v verdict.Verdict, e *book.Exercise) bool { return v.Exercise == e.Number }) {
		return nil
	}
	r.Chapter, r.key = c, key
	return r
}

// Cached returns the results that are known without running anything.
func (t *Tracker) Cached() []*Result { return t.cached(t.Workspace.Chapters(t.Book)...) }

func (t *Tracker) cached(chapters ...*book.Chapter) (results []*Result) {
	for _, c := range chapters {
		key, _ := t.key(c, t.folder)
		if r := t.load(c, key); r != nil {
			r.Borrowed = t.Workspace.Borrowed(c)
			results = append(results, r)
		}
	}
	return results
}

// Forget drops c's cached result.
func (t *Tracker) Forget(c *book.Chapter) { _ = os.Remove(t.cachePath(c)) }

// store caches a result if it can. A read-only or full disk costs only time.
func (t *Tracker) store(r *Result) {
	if data, err := json.Marshal(cacheEntry{cacheVersion, r.key, r}); err == nil && r.key != "" {
		_ = replaceFile(t.cachePath(r.Chapter), data)
	}
}

// replaceFile writes by renaming, so that another runner never reads half a file.
func replaceFile(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	temporary := fmt.Sprintf("%s.%d", name, os.Getpid())
	defer func() { _ = os.Remove(temporary) }()
	if err := os.WriteFile(temporary, data, 0o644); err != nil {
		return err
	}
	return os.Rename(temporary, name)
}
