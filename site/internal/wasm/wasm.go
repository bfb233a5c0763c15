// Package wasm compiles the playground, and caches the result.
package wasm

import (
	"context"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/disk"
	"github.com/letsbuild/letsbuild/site/edition"
)

const oldestGo = "1.26"

// ErrNoGo means that there is no toolchain to compile the playground with.
var ErrNoGo = errors.New("the playground is missing, because building it needs Go " + oldestGo + " or later on the PATH")

// Build compiles site/playground in repository, and returns the module and the
// script that loads it. It calls onCompile first if the module is not cached.
func Build(ctx context.Context, repository fs.FS, onCompile func()) (module, loader []byte, err error) {
	settings, err := goCommand(ctx, "", "env", "GOVERSION", "GOROOT").Output()
	release, root, _ := strings.Cut(strings.TrimSpace(string(settings)), "\n")
	if err != nil || version.IsValid(release) && version.Compare(release, "go"+oldestGo) < 0 {
		return nil, nil, ErrNoGo
	}
	if loader, err = os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js")); err != nil {
		return nil, nil, fmt.Errorf("%w, with its lib/wasm/wasm_exec.js", ErrNoGo)
	}
	sources, err := collect(repository)
	if err != nil {
		return nil, nil, err
	}

	// The key's first digit names the file, so the cache never holds more than 16.
	sum := edition.Files(sources).Sum()
	cache, noCache := disk.UserCache("playground")
	if module = cache.Load(sum[:1], release+sum); module != nil {
		return module, loader, nil
	}
	onCompile()
	if module, err = compile(ctx, sources); err == nil && noCache == nil {
		_ = cache.Store(sum[:1], release+sum, module) // a failure only makes the next build slower
	}
	return module, loader, err
}

// goCommand ignores the settings that would make two builds differ, or use the network.
func goCommand(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "GOFLAGS=-mod=mod", "GOWORK=off", "GOPROXY=off", "GOTOOLCHAIN=local")
	return cmd
}

// collect returns a module with what the playground might import. It has no
// requirements, so an import from outside the standard library fails.
func collect(repository fs.FS) (map[string][]byte, error) {
	sources := map[string][]byte{"go.mod": []byte("module " + book.Module + "\n\ngo " + oldestGo + "\n")}
	for _, top := range []string{"go-test-harness", "solutions", "site/figure", "site/playground"} {
		err := fs.WalkDir(repository, top, func(name string, entry fs.DirEntry, err error) error {
			base := path.Base(name)
			switch {
			case err != nil:
			case base == "testdata" || base == "recordings":
				return fs.SkipDir
			case entry.Type().IsRegular() && base[0] != '.' && path.Ext(name) != ".md" && !strings.HasSuffix(name, "_test.go"):
				sources[name], err = fs.ReadFile(repository, name)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return sources, nil
}

func compile(ctx context.Context, sources map[string][]byte) ([]byte, error) {
	dir, err := os.MkdirTemp("", "letsbuild-playground-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	for name, data := range sources {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o777), os.WriteFile(file, data, 0o666)); err != nil {
			return nil, err
		}
	}
	cmd := goCommand(ctx, dir, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", "playground.wasm", "./site/playground")
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("compiling the playground: %w\n%s", err, output)
	}
	return os.ReadFile(filepath.Join(dir, "playground.wasm"))
}
