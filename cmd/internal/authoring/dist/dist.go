// Package dist builds the release archives.
package dist

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/mod/semver"
)

// Options says what to build.
type Options struct {
	Root     string   // the clone
	Out      string   // the folder for the archives
	Release  string   // if empty, the version that Go reads from git
	Targets  []string // each "GOOS/GOARCH"
	Progress io.Writer
}

// Build writes an archive for each target, and checksums.txt in sha256sum's format.
func Build(ctx context.Context, options Options) error {
	if options.Release != "" && !semver.IsValid(options.Release) {
		return fmt.Errorf("%q is not a version such as v1.2.0", options.Release)
	}
	if err := os.MkdirAll(options.Out, 0o777); err != nil {
		return err
	}
	var checksums []byte
	for _, target := range options.Targets {
		name, archive, err := options.build(ctx, target)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(options.Out, name), archive, 0o666); err != nil {
			return err
		}
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(archive), name)
		_, _ = fmt.Fprintln(options.Progress, filepath.Join(options.Out, name))
	}
	return os.WriteFile(filepath.Join(options.Out, "checksums.txt"), checksums, 0o666)
}

func (o Options) build(ctx context.Context, target string) (name string, archive []byte, err error) {
	system, arch, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, errors.New("want a target such as linux/amd64")
	}
	dir, err := os.MkdirTemp("", "letsbuild-dist-")
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	program, extension, pack := filepath.Join(dir, "letsbuild"), ".tar.gz", packTar
	if system == "windows" {
		program, extension, pack = program+".exe", ".zip", packZip
	}
	cmd := exec.CommandContext(ctx, "go", "build", "-trimpath", "-o", program,
		"-ldflags=-s -w -X main.releaseVersion="+o.Release, "./cmd/letsbuild")
	cmd.Dir, cmd.Env = o.Root, append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0")
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", nil, fmt.Errorf("%w\n%s", err, output)
	}
	release := o.Release
	if release == "" {
		info, err := buildinfo.ReadFile(program)
		if err != nil {
			return "", nil, err
		}
		release = strings.Trim(info.Main.Version, "()")
	}
	var packed bytes.Buffer
	err = pack(&packed, program)
	return fmt.Sprintf("letsbuild_%s_%s_%s%s", release, system, arch, extension), packed.Bytes(), err
}

func packZip(w io.Writer, program string) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(os.DirFS(filepath.Dir(program))), archive.Close())
}

// packTar sets the mode itself, which a build on Windows would lose.
func packTar(w io.Writer, program string) error {
	data, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	header := &tar.Header{Name: filepath.Base(program), Mode: 0o755, Size: int64(len(data)), ModTime: time.Now()}
	if err := archive.WriteHeader(header); err != nil {
		return err
	}
	_, err = archive.Write(data)
	return errors.Join(err, archive.Close(), compressed.Close())
}
