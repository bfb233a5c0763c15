//go:build slow

package objc

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/driver"
	"github.com/letsbuild/letsbuild/site/book"
)

// run returns all that the command would print.
func run(t *testing.T, archive *driver.Program, file, level string, trace bool) string {
	t.Helper()
	var out bytes.Buffer
	p, err := Compile(t.Context(), file, level, io.Discard)
	if err == nil {
		defer p.Close()
		err = p.Link(t.Context(), archive)
	}
	code := 0
	if err == nil {
		code, err = p.Run(t.Context(), trace, nil, &out, &out)
	}
	if err != nil {
		fmt.Fprintln(&out, strings.ReplaceAll(strings.TrimSuffix(err.Error(), "\n"+scope), filepath.Dir(file)+"/", ""))
	} else if code != 0 {
		fmt.Fprintln(&out, "exit", code)
	}
	return out.String()
}

func TestSlowPrograms(t *testing.T) {
	needClang(t)
	b, err := book.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	module, err := driver.Solved(b, 12)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := BuildRuntime(t.Context(), module)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(archive.Close)
	check := func(file, want string, trace bool, levels ...string) {
		for _, level := range levels {
			t.Run(filepath.Base(file)+"-O"+level, func(t *testing.T) {
				t.Parallel()
				if got := run(t, archive, file, level, trace); got != want {
					t.Errorf("got:\n%s\nwant:\n%s", got, want)
				}
			})
		}
	}

	outputs, _ := filepath.Glob(examples + "*.out")
	traces, _ := filepath.Glob(examples + "*.trace")
	if len(outputs) < 7 || len(traces) == 0 {
		t.Fatalf("found %d outputs and %d traces of the examples", len(outputs), len(traces))
	}
	for _, name := range append(outputs, traces...) {
		want, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if base, ok := strings.CutSuffix(name, ".out"); ok {
			check(base+".m", string(want), false, "0", "2")
		} else {
			check(strings.TrimSuffix(name, ".trace")+".m", string(want), true, "0")
		}
	}
	check(examples+"dangling.m", "dealloc dog\nThe program stopped in show: use after free: dog was freed, and then used\n"+
		"To see the calls that led up to it, add --trace.\nexit 1\n", false, "0", "2")

	// Each program in the archive is followed by what it prints.
	programs, err := txtar.ParseFile("testdata/programs.txtar")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for i := 0; i < len(programs.Files); i += 2 {
		file := filepath.Join(dir, programs.Files[i].Name)
		if err := os.WriteFile(file, programs.Files[i].Data, 0o600); err != nil {
			t.Fatal(err)
		}
		check(file, string(programs.Files[i+1].Data), false, strings.Fields(programs.Files[i+1].Name)[1:]...)
	}
}
