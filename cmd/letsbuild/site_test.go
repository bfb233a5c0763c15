package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestSiteServeSaysThatItsPortIsTaken(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	booktest.Must(t, err)
	defer func() { _ = listener.Close() }()
	port := fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)

	var stderr strings.Builder
	code := newApp(t.Context(), nil, io.Discard, &stderr).run([]string{"site", "serve", "--port", port})
	if want := "port " + port + " is taken"; code != exitFailed || !strings.Contains(stderr.String(), want) {
		t.Errorf("got exit code %d and %q, want 1 and %q", code, stderr.String(), want)
	}
}

func TestSiteServeTellsProseFromCompiledCode(t *testing.T) {
	source := siteSource{workspace: &workspace.Workspace{Root: t.TempDir(), IsClone: true}}
	for name, want := range map[string][2]bool{
		"chapters/01-a/README.md":    {true, false},
		"solutions/01-a/figures.go":  {false, true},
		"site/figure/figure.css":     {false, true},
		"chapters/01-a/learner.go":   {false, false},
		"chapters/01-a/.#README.md":  {false, false},
		"site/public/assets/page.js": {false, false},
	} {
		prose, code := source.stamps()
		file := source.workspace.Path(name)
		booktest.Must(t, os.MkdirAll(filepath.Dir(file), 0o777))
		booktest.Must(t, os.WriteFile(file, nil, 0o666))
		newProse, newCode := source.stamps()
		if got := [2]bool{newProse != prose, newCode != code}; got != want {
			t.Errorf("%s: prose and code changed: got %v, want %v", name, got, want)
		}
	}
}
