package main

import (
	"fmt"
	"io"
	"net"
	"strings"
	"testing"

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
