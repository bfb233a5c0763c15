//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestATerminalIsAskedBeforeAWholeFileIsRestored(t *testing.T) {
	const file, broken = "chapters/01-tally/tally.go", "package tally\n\nfunc {"
	bookDir, tiny := tinyBook(t)
	w, err := workspace.Create(t.TempDir(), tiny, workspace.Options{})
	booktest.Must(t, err)
	for answer, wantRestored := range map[string]bool{"\n": false, "no\n": false, "Y\n": true} {
		booktest.Write(t, w.Root, map[string][]byte{file: []byte(broken)})
		keyboard, tty, err := pty.Open()
		booktest.Must(t, err)
		_, err = keyboard.WriteString(answer)
		booktest.Must(t, err)
		cmd := exec.Command("tiny", "reset", "1.1")
		cmd.Dir, cmd.Stdin, cmd.Env = w.Root, tty, append(os.Environ(), "TINY_BOOK="+bookDir)
		output, err := cmd.CombinedOutput()
		_, _ = tty.Close(), keyboard.Close()

		booktest.Contains(t, string(output), file+":3:", "[y/N]")
		code, _ := os.ReadFile(w.Path(file))
		if restored := strings.Contains(string(code), "NotWritten"); restored != wantRestored || restored != (err == nil) {
			t.Errorf("after the answer %q, restored is %v and the exit is %v", answer, restored, err)
		}
	}
}
