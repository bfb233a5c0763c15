// Package objc compiles an Objective-C program with clang, and runs it on
// chapter 12's runtime.
package objc

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/driver"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/solutions"
)

//go:embed bridge/*.go
var bridge embed.FS

const header = "14-real-objective-c/examples/letsbuild.h"

// The runtime's version decides which entry points clang may call. Exceptions
// would need an unwinder that knows about objects.
func arcFlags() []string {
	return []string{"-x", "objective-c", "-fobjc-arc", "-fno-objc-exceptions", "-fobjc-runtime=macosx-10.15"}
}

// CheckTools says what is missing, if this machine cannot run Objective-C.
func CheckTools() error {
	if runtime.GOOS == "windows" {
		return errors.New("running Objective-C needs POSIX threads; on Windows, work inside WSL")
	}
	if _, err := exec.LookPath("clang"); err != nil {
		return errors.New(`there is no clang on your PATH. Only this command needs it. To install it:

  Debian, Ubuntu   sudo apt install clang
  Fedora           sudo dnf install clang
  macOS            xcode-select --install`)
	}
	return nil
}

// A Program is an Objective-C file, compiled in a temporary folder.
type Program struct {
	source, dir string
}

// Compile compiles the file at an optimisation level such as "0" or "2".
// Warnings go to warnings. The caller must Close the program.
func Compile(ctx context.Context, source, level string, warnings io.Writer) (_ *Program, err error) {
	p := &Program{source: source}
	if p.dir, err = gobuild.NewScratch(); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			p.Close()
		}
	}()
	text, err := fs.ReadFile(solutions.Files, header)
	if err == nil {
		err = os.WriteFile(filepath.Join(p.dir, filepath.Base(header)), text, 0o600)
	}
	if err != nil {
		return nil, err
	}
	said, err := clang(ctx, slices.Concat(arcFlags(), []string{"-O" + level, "-I", p.dir, "-c", "-o", p.object(), asOperand(source)})...)
	if err != nil {
		return nil, explain(source, "does not compile", said, err)
	}
	_, _ = warnings.Write(said)
	return p, nil
}

// asOperand keeps clang from taking a file's name for an option.
func asOperand(name string) string {
	if name[0] == '-' || name[0] == '@' {
		return "./" + name
	}
	return name
}

func (p *Program) object() string     { return filepath.Join(p.dir, "program.o") }
func (p *Program) executable() string { return filepath.Join(p.dir, "program") }

// Close deletes the program's folder.
func (p *Program) Close() { _ = os.RemoveAll(p.dir) }

// BuildRuntime builds the module's chapter 12, with the bridge, as a C archive.
// If the learner's code is at fault, the error is a [*gobuild.Error].
func BuildRuntime(ctx context.Context, module gobuild.Module) (*driver.Program, error) {
	entries, err := bridge.ReadDir("bridge")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, entry := range entries {
		text, err := bridge.ReadFile("bridge/" + entry.Name())
		if err != nil {
			return nil, err
		}
		files[entry.Name()] = []byte(edition.RewriteImports(edition.Normalize(text)))
	}
	module.Env = append(slices.Clip(module.Env), "CGO_ENABLED=1", "CC=clang")
	return driver.Build(ctx, module, files, "-buildmode=c-archive")
}

// Link joins the program to a runtime from BuildRuntime.
func (p *Program) Link(ctx context.Context, archive *driver.Program) error {
	// The -u brings the bridge in even if the program never calls it.
	keep := "-Wl,-u,letsbuild_program_exit"
	if runtime.GOOS == "darwin" {
		keep = "-Wl,-u,_letsbuild_program_exit"
	}
	said, err := clang(ctx, "-o", p.executable(), keep, p.object(), archive.Path, "-pthread", "-lm")
	if err != nil {
		return explain(p.source, "does not link", said, err)
	}
	return nil
}

// Run runs a linked program and returns its exit code. With trace, it prints
// each call to the runtime.
func (p *Program) Run(ctx context.Context, trace bool, stdin io.Reader, stdout, stderr io.Writer) (int, error) {
	cmd := exec.CommandContext(ctx, p.executable())
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, stdout, stderr
	cmd.Env = append(cmd.Environ(), "LETSBUILD_TRACE=")
	if trace {
		cmd.Env = append(cmd.Env, "LETSBUILD_TRACE=1")
	}
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && ctx.Err() == nil {
		if !exit.Exited() {
			return 0, fmt.Errorf("%s crashed outside the runtime (%w)", p.source, err)
		}
		return exit.ExitCode(), nil
	}
	return 0, err
}

func clang(ctx context.Context, args ...string) ([]byte, error) {
	var said bytes.Buffer
	cmd := exec.CommandContext(ctx, "clang", args...)
	cmd.Env = append(cmd.Environ(), "LC_ALL=C") // explain reads the linker's English
	cmd.Stdout, cmd.Stderr = &said, &said
	err := cmd.Run()
	return said.Bytes(), err
}
