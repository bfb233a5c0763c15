package watch

import (
	"fmt"
	"hash/fnv"
	"io/fs"
	"os"
	"path"
	"strings"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/screen"
	"github.com/letsbuild/letsbuild/site/book"
)

const (
	pollInterval = 40 * time.Millisecond
	// Every so many polls, the folders that are seldom edited are looked at too.
	pollsPerSweep = 12
)

// A poller notices saves by looking, since file notifications miss editors
// that save by renaming, WSL and network drives.
type poller struct {
	view  screen.View
	polls int
	dirs  []string
	seen  map[string]uint64 // by folder
}

// changed reports whether any Go file has been saved since the last call.
func (p *poller) changed(current *book.Exercise) bool {
	if p.seen == nil {
		p.seen, p.dirs = map[string]uint64{}, watchedFolders(p.view.Book)
	}
	sweep := p.polls%pollsPerSweep == 0
	p.polls++
	changed := false
	for _, dir := range p.dirs {
		near := current != nil && dir == current.Chapter.Dir()
		if near || sweep {
			sum := fingerprint(p.view.Workspace.Path(dir), strings.HasPrefix(dir, "chapters/"))
			changed = changed || sum != p.seen[dir]
			p.seen[dir] = sum
		}
	}
	return changed
}

func watchedFolders(b *book.Book) (dirs []string) {
	for _, c := range b.Parts() {
		dirs = append(dirs, c.Dir())
	}
	_ = fs.WalkDir(b.FS, "go-test-harness", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			dirs = append(dirs, name)
		}
		return nil
	})
	return dirs
}

// fingerprint sums up a folder's Go files. A learner's code counts by content
// too, as some drives keep times only to the nearest two seconds.
func fingerprint(dir string, byContent bool) uint64 {
	sum := fnv.New64a()
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if path.Ext(name) != ".go" || name[0] == '.' || name[0] == '_' {
			continue
		}
		file := dir + "/" + name
		if info, err := os.Stat(file); err == nil {
			_, _ = fmt.Fprintln(sum, name, info.Size(), info.ModTime().UnixNano())
		}
		if byContent && !strings.HasSuffix(name, "_test.go") {
			data, _ := os.ReadFile(file)
			_, _ = sum.Write(data)
		}
	}
	return sum.Sum64()
}
