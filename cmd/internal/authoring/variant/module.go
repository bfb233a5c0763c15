// Package variant runs a chapter's tests on many versions of its code for the
// price of one build. Versions that differ only inside functions are compiled
// into one program, which an environment variable switches between them.
package variant

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// A SolvedModule is a workspace in which every exercise is solved.
type SolvedModule struct {
	module gobuild.Module
	solved map[*book.Chapter]edition.Files
	lock   *flock.Flock
}

// Open writes a solved module in root for chapters and those that they need, waiting
// until no other run is using it. Go's build cache helps only if root is the
// same every time.
func Open(ctx context.Context, root string, b *book.Book, chapters []*book.Chapter) (*SolvedModule, error) {
	s := &SolvedModule{module: gobuild.Module{Root: root}, solved: map[*book.Chapter]edition.Files{}, lock: flock.New(root + ".lock")}
	files, err := edition.Harness(b)
	if err != nil {
		return nil, err
	}
	files["go.mod"] = edition.GoMod()
	for _, c := range b.Parts() {
		if slices.ContainsFunc(chapters, func(user *book.Chapter) bool { return user == c || slices.Contains(user.Needs(), c) }) {
			if s.solved[c], err = edition.Chapter(b, c, edition.All); err != nil {
				return nil, err
			}
			maps.Copy(files, s.solved[c])
		}
	}
	if err := os.MkdirAll(root, 0o777); err != nil {
		return nil, err
	}
	if _, err := s.lock.TryLockContext(ctx, 100*time.Millisecond); err != nil {
		return nil, fmt.Errorf("waiting for another run to leave %s: %w", root, err)
	}
	if err := s.write(files); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *SolvedModule) write(files edition.Files) error {
	if err := os.RemoveAll(s.module.Root); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.MkdirAll(filepath.Dir(s.module.Path(name)), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(s.module.Path(name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// Close removes the module, whose solutions an editor's search should not find.
func (s *SolvedModule) Close() error {
	return errors.Join(os.RemoveAll(s.module.Root), s.lock.Unlock())
}

// Solved returns c's folder as the module has it. The caller must not change it.
func (s *SolvedModule) Solved(c *book.Chapter) edition.Files { return s.solved[c] }
