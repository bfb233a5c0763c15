package progress

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/disk"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// cacheVersion must rise whenever the same code could get another verdict.
const cacheVersion = 2

// passesToTrust is how often in a row a test on real threads must pass before
// the cache answers for it. A failure proves a fault, but a pass may be luck.
const passesToTrust = 3

// key identifies all that c's verdicts depend on. The tests and the harness
// are always the book's, so its edition stands for them.
func (t *Tracker) key(c *book.Chapter, read edition.Source) (string, error) {
	id, err := t.once().editionID()
	if err != nil {
		return "", err
	}
	dirs := []string{c.Dir()}
	for _, needed := range c.Needs() {
		dirs = append(dirs, needed.Dir())
	}
	code, err := edition.Reach(read, dirs...)
	return fmt.Sprintf("%d %s %v %s %q", cacheVersion, id, t.Limits.OrDefaults(), code.Sum(), t.linkNotes(c)), err
}

func (t *Tracker) cache() disk.Cache {
	return disk.Cache(t.Workspace.Path(workspace.StateDir + "/cache"))
}

// load returns the cached result, or nil. A damaged entry is only a miss.
func (t *Tracker) load(c *book.Chapter, key string) *Result {
	r := &Result{Chapter: c, key: key}
	if json.Unmarshal(t.cache().Load(c.Folder, key), r) != nil ||
		!slices.EqualFunc(r.Verdicts, c.Exercises, func(v verdict.Verdict, e *book.Exercise) bool { return v.Exercise == e.Number }) {
		return nil
	}
	return r
}

// store caches a result if it can, unless an edit during the run would file it
// under the wrong code. A read-only or full disk costs only time.
func (t *Tracker) store(r *Result) {
	now, _ := t.key(r.Chapter, t.readFolder)
	if data, err := json.Marshal(r); err == nil && r.key != "" && now == r.key {
		_ = t.cache().Store(r.Chapter.Folder, r.key, data)
	}
}

// realThreads matches a case that runs on real threads, whose sentence says so.
var realThreads = regexp.MustCompile(`real threads[^"\n]*",`)

// recheckFor returns how many more runs r needs before the cache may answer
// with it, given the result before it for the same code.
func (t *Tracker) recheckFor(r, before *Result) int {
	if before != nil && slices.EqualFunc(r.Verdicts, before.Verdicts, func(a, b verdict.Verdict) bool { return a.Status == b.Status }) {
		return max(before.Rechecks-1, 0)
	}
	files, _ := fs.Glob(t.Book.FS, r.Chapter.SolutionDir()+"/*_test.go")
	for _, file := range files {
		source, _ := t.Book.ReadText(file)
		for function := range strings.SplitSeq(source, "\nfunc ") {
			passed := func(v verdict.Verdict) bool {
				return v.Status == verdict.Pass && strings.HasPrefix(function, r.Exercise(v).TestPrefix())
			}
			if slices.ContainsFunc(r.Verdicts, passed) && realThreads.MatchString(function) {
				return passesToTrust - 1
			}
		}
	}
	return 0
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
func (t *Tracker) Forget(c *book.Chapter) { t.cache().Forget(c.Folder) }
