package driver

import (
	"maps"
	"os"
	"path/filepath"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

// Solved returns a module in which the chapters up to last are finished. It is
// an overlay on empty folders, whose fixed path lets Go's build cache work.
func Solved(b *book.Book, last int) (gobuild.Module, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return gobuild.Module{}, err
	}
	module := gobuild.Module{Root: filepath.Join(cache, "letsbuild", "solved"), Overlay: gobuild.Overlay{"go.mod": edition.GoMod()}}
	files, err := edition.Harness(b)
	if err != nil {
		return module, err
	}
	maps.Copy(module.Overlay, files)
	for number := 1; number <= last; number++ {
		if files, err = edition.Chapter(b, b.Chapter(number), edition.All); err != nil {
			return module, err
		}
		maps.Copy(module.Overlay, files)
	}
	return module, os.MkdirAll(module.Path("go-test-harness"), 0o755)
}
