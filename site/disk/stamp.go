package disk

import (
	"fmt"
	"hash/fnv"
	"io/fs"
)

// A Look is how closely [Stamp] looks at a file or a folder.
type Look int

// The looks. For a folder, any but Skip means to go inside.
const (
	Skip Look = iota
	ByTime
	// ByContent is for files that are saved often, as some drives keep times
	// only to the nearest two seconds.
	ByContent
)

// Stamp returns a number that changes when the files under dir do. Asking for
// it again and again is how changes are noticed, since notifications miss
// editors that save by renaming, WSL and network drives. Look is given each
// path below dir, except those of hidden files.
func Stamp(fsys fs.FS, dir string, look func(name string, isDir bool) Look) uint64 {
	sum := fnv.New64a()
	// A file that vanishes during the walk will be missing from the next stamp too.
	_ = fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == dir {
			return nil
		}
		how := Skip
		if entry.Name()[0] != '.' {
			how = look(name, entry.IsDir())
		}
		if how == Skip && entry.IsDir() {
			return fs.SkipDir
		} else if how == Skip || entry.IsDir() {
			return nil
		}
		if info, err := fs.Stat(fsys, name); err == nil { // through any link
			_, _ = fmt.Fprintln(sum, name, info.Size(), info.ModTime().UnixNano())
		}
		if how == ByContent {
			data, _ := fs.ReadFile(fsys, name)
			_, _ = sum.Write(data)
		}
		return nil
	})
	return sum.Sum64()
}
