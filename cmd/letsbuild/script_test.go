package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/book/booktest"
)

// TestMain installs two programs: letsbuild, and tiny, which is the same but
// for its book, so that tests of the loop do not change with the chapters.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"letsbuild": main,
		"tiny": func() {
			os.Exit(start(func() (*book.Book, error) { return book.Load(os.DirFS(os.Getenv("TINY_BOOK"))) }))
		},
	})
}

// tinyBook writes the small book where tiny can read it.
func tinyBook(t testing.TB) (dir string, b *book.Book) {
	t.Helper()
	dir = t.TempDir()
	files := booktest.Files(t, booktest.Edit{
		File: "chapters/01-tally/README.md", Old: "> **Exercise 1.2.**",
		New: "A label has *marks*.\n\n<details><summary>How many?</summary>\n\nOne for each unit.\n\n</details>\n\n> **Exercise 1.2.**",
	})
	booktest.Must(t, os.CopyFS(dir, files))
	b, err := book.Load(files)
	booktest.Must(t, err)
	return dir, b
}

// goSettings keeps the tests offline, and lets all their folders share a build cache.
func goSettings(t testing.TB) []string {
	t.Helper()
	cache, _ := booktest.Go(t, ".", "env", "GOCACHE")
	return []string{"GOCACHE=" + strings.TrimSpace(cache), "GOFLAGS=-trimpath", "GOPROXY=off", "CGO_ENABLED=0"}
}

func TestScripts(t *testing.T) { runScripts(t, "script") }

// runScripts runs a folder of testdata, where these commands are also available:
//
//	tinyinit DIR            make a workspace of the small book
//	extendbook DIR          give tiny the small book together with the files in DIR
//	withoutgo               leave only the two programs on the PATH
//	exits CODE PROGRAM...   exec, wanting that exit code
//	replace FILE OLD NEW    edit a file; \n in OLD or NEW is a line end
func runScripts(t *testing.T, folder string) {
	bookDir, tiny := tinyBook(t)
	settings := append(goSettings(t), "TINY_BOOK="+bookDir)
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", folder),
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, settings...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"tinyinit": func(ts *testscript.TestScript, _ bool, args []string) {
				_, err := workspace.Create(ts.MkAbs(args[0]), tiny, workspace.Options{})
				ts.Check(err)
			},
			"extendbook": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.CopyFS(ts.MkAbs(args[0]), os.DirFS(bookDir)))
				ts.Setenv("TINY_BOOK", ts.MkAbs(args[0]))
			},
			"withoutgo": func(ts *testscript.TestScript, _ bool, _ []string) {
				ts.Setenv("PATH", filepath.SplitList(ts.Getenv("PATH"))[0])
			},
			"exits":   scriptExits,
			"replace": scriptReplace,
		},
	})
}

func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

func scriptReplace(ts *testscript.TestScript, _ bool, args []string) {
	unescape := strings.NewReplacer(`\n`, "\n").Replace
	text, old := ts.ReadFile(args[0]), unescape(args[1])
	if !strings.Contains(text, old) {
		ts.Fatalf("%s does not hold %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, old, unescape(args[2]), 1)), 0o666))
}
