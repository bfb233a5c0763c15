package watch

import (
	"io"
	"os"
	"strings"
	"testing"
)

// A console gives one stroke for each read, and Ctrl-Z as Go does on Windows.
type console []string

func (c *console) Read(buffer []byte) (int, error) {
	if len(*c) == 0 {
		return 0, os.ErrClosed
	}
	stroke := (*c)[0]
	if *c = (*c)[1:]; stroke == "\x1a" {
		return 0, io.EOF
	}
	return copy(buffer, stroke), nil
}

func TestCtrlZDoesNotEndAWindowsConsole(t *testing.T) {
	for pastEOF, want := range map[bool]string{true: "h up", false: "h"} {
		var got []string
		for key := range readKeys(&console{"H", "\x1a", "\x1b[A"}, pastEOF) {
			got = append(got, key)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("with pastEOF %v, got %q, want %q", pastEOF, got, want)
		}
	}
}
