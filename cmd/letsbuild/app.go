package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"

	"golang.org/x/term"

	"github.com/letsbuild/letsbuild/site/book"
)

// An app is what every command needs from the outside world.
type app struct {
	ctx    context.Context
	stdin  io.Reader
	stdout io.Writer
	stderr io.Writer

	// self spells this program the way it was started, for messages such as
	// a.self+" hint".
	self string
	// colour reports whether stdout should get colour.
	colour bool
	// book is the edition to check against. Tests put a small one here.
	book func() (*book.Book, error)
}

func newApp(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{
		ctx: ctx, stdin: stdin, stdout: stdout, stderr: stderr,
		book:   book.Embedded,
		self:   spellSelf(os.Args[0]),
		colour: takesEscapes(stdout) && os.Getenv("NO_COLOR") == "",
	}
}

// printf writes to standard output.
func (a *app) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stdout, format, args...)
}

// notef writes to standard error: progress and warnings, which must stay out
// of output that another program may read.
func (a *app) notef(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, format, args...)
}

// isTerminal reports whether stream, a reader or a writer, is a terminal.
func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// goRunPath matches where "go run" keeps a program: its work folder on the
// first run, the build cache afterwards.
var goRunPath = regexp.MustCompile(`/go-build\d+/b\d+/exe/[^/]+$|/[0-9a-f]{64}-d/[^/]+$`)

// spellSelf returns the words that start this program again.
func spellSelf(arg0 string) string {
	if goRunPath.MatchString(filepath.ToSlash(arg0)) {
		return "go run " + ownPackage()
	}
	name := strings.TrimSuffix(filepath.Base(arg0), ".exe")
	if filepath.IsAbs(arg0) || filepath.Base(arg0) == arg0 {
		return name
	}
	return arg0
}

// ownPackage names this program's package as "go run" needs it from the
// current folder.
func ownPackage() string {
	dir, _ := os.Getwd()
	for up := ""; ; up += "../" {
		if _, err := os.Stat(filepath.Join(dir, "cmd", "letsbuild", "main.go")); err == nil {
			if up == "" {
				up = "./"
			}
			return up + "cmd/letsbuild"
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			break
		}
		dir = parent
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Sum != "" {
		return info.Path + "@" + info.Main.Version
	}
	return "./cmd/letsbuild"
}

// releaseVersion is set by the linker in a release archive.
var releaseVersion string

// version returns this program's version.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
