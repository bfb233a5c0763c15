package workspace

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
)

// Path returns the absolute path of a slash-separated name in the workspace.
func (w *Workspace) Path(name string) string {
	if w.ignoreCase {
		name = w.spelling(name)
	}
	return filepath.Join(w.Root, filepath.FromSlash(name))
}

// spelling returns name, unless its folder has it only in another case.
func (w *Workspace) spelling(name string) string {
	dir, base := path.Split(name)
	entries, _ := os.ReadDir(filepath.Join(w.Root, dir))
	found := base
	for _, entry := range entries {
		if entry.Name() == base {
			return name
		} else if strings.EqualFold(entry.Name(), base) {
			found = entry.Name()
		}
	}
	return dir + found
}

func (w *Workspace) exists(name string) bool {
	_, err := os.Lstat(w.Path(name))
	return err == nil
}

// readFile waits for a file that Windows is in the middle of replacing.
func (w *Workspace) readFile(name string) ([]byte, error) { return robustio.ReadFile(w.Path(name)) }

// readIfExists returns nil for a missing file, and never for an empty one. Case
// counts on every disk, or a change would take one file for two.
func (w *Workspace) readIfExists(name string) ([]byte, error) {
	data, err := w.readFile(name)
	if errors.Is(err, fs.ErrNotExist) || w.spelling(name) != name {
		return nil, nil
	}
	return append([]byte{}, data...), err
}

func sameFile(a, b []byte) bool { return (a == nil) == (b == nil) && bytes.Equal(a, b) }
