package watch

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/screen"
)

// A transcript is the display where there is no terminal: it only appends.
type transcript struct {
	*watcher
	out     io.Writer
	failure error
}

func (t *transcript) changed(f finding) {
	text := ""
	switch f := f.(type) {
	case slowBuild:
		text = screen.SlowBuild
	case standing:
		if !f.partial {
			text = fmt.Sprintf("--- checked at %s; save a file to check again ---\n%s", t.checked.Format(time.TimeOnly), t.report())
		}
	case advice:
		text = t.view.Advice(f.Result)
	case ended:
		t.failure = f.err // there is no key to try again with
	}
	if text != "" {
		_, t.failure = fmt.Fprintf(t.out, "%s\n\n", text)
	}
}

func (t *transcript) press(context.Context, string) bool { return false }

func (t *transcript) refresh() error { return t.failure }
