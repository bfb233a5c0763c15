// Package disk holds a cache of files, and a way to notice that files have changed.
package disk

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"github.com/letsbuild/letsbuild/site/atomicfile"
)

// A Cache is a folder of files that are safe to delete. Each holds one value,
// under a key that identifies all that the value depends on.
type Cache string

// UserCache returns one of this user's caches. If the usual place is unusable,
// the error says how to name another.
func UserCache(name string) (Cache, error) {
	dir, err := os.UserCacheDir()
	if err == nil {
		dir = filepath.Join(dir, "letsbuild", name)
		err = os.MkdirAll(dir, 0o755)
	}
	if err != nil {
		return "", fmt.Errorf("your cache folder cannot be used (%w).\nSet XDG_CACHE_HOME (on macOS, HOME; on Windows, LocalAppData) to a folder that you can write to", err)
	}
	return Cache(dir), nil
}

// Load returns what the file holds if it was stored under key, or else nil.
func (c Cache) Load(file, key string) []byte {
	data, _ := os.ReadFile(filepath.Join(string(c), file))
	if value, ok := bytes.CutPrefix(data, []byte(key+"\n")); ok {
		return value
	}
	return nil
}

// Store replaces the file's value. A reader never sees half of one.
func (c Cache) Store(file, key string, value []byte) error {
	return atomicfile.Write(filepath.Join(string(c), file), append([]byte(key+"\n"), value...))
}

// Forget drops the file's value.
func (c Cache) Forget(file string) { _ = os.Remove(filepath.Join(string(c), file)) }
