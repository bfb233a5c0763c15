package watch

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	"golang.org/x/term"
)

const (
	// The alternate screen, with no cursor and no wrapping at the margin.
	enterScreen = "\x1b[?1049h\x1b[?25l\x1b[?7l"
	leaveScreen = "\x1b[?7h\x1b[?25h\x1b[?1049l"
)

// A terminal is a screen in raw mode.
type terminal struct {
	in, out *os.File
	cooked  *term.State
	shown   string // the last frame
}

func openTerminal(in, out *os.File) (*terminal, error) {
	t := &terminal{in: in, out: out}
	return t, t.enter()
}

func (t *terminal) enter() (err error) {
	if t.cooked, err = term.MakeRaw(int(t.in.Fd())); err != nil {
		return fmt.Errorf("cannot read keys from this terminal: %w", err)
	}
	t.shown = ""
	_, _ = t.out.WriteString(enterScreen)
	return nil
}

func (t *terminal) restore() {
	if t.cooked != nil {
		_, _ = t.out.WriteString(leaveScreen)
		_ = term.Restore(int(t.in.Fd()), t.cooked)
	}
}

// size is asked for at every poll, which follows a resize on any system.
func (t *terminal) size() (columns, rows int) {
	columns, rows, err := term.GetSize(int(t.out.Fd()))
	if err != nil || columns < 1 || rows < 1 {
		return 80, 24
	}
	return columns, rows
}

// draw overwrites the screen line by line, since clearing it first flickers.
func (t *terminal) draw(lines []string) error {
	frame := "\x1b[H\x1b[2K" + strings.Join(lines, "\x1b[m\r\n\x1b[2K") + "\x1b[m"
	if frame == t.shown {
		return nil
	}
	t.shown = frame
	_, err := t.out.WriteString(frame)
	return err
}

// keystroke matches an escape sequence or one character.
var keystroke = regexp.MustCompile(`(?s)\x1b\[[0-9;]*[@-~]|\x1bO.|.`)

// keys returns the keys as they are pressed, and closes if the terminal does.
func (t *terminal) keys() <-chan string { return readKeys(t.in, runtime.GOOS == "windows") }

// readKeys can read past an end of file, which is how Go reports Ctrl-Z in a
// Windows console, even a raw one.
func readKeys(in io.Reader, pastEOF bool) <-chan string {
	keys := make(chan string)
	go func() {
		defer close(keys)
		buffer := make([]byte, 256)
		for {
			n, err := in.Read(buffer)
			if pastEOF && errors.Is(err, io.EOF) {
				time.Sleep(10 * time.Millisecond) // a console that has really ended must not make this spin
			} else if err != nil {
				return
			}
			for _, stroke := range keystroke.FindAllString(string(buffer[:n]), -1) {
				keys <- keyName(stroke)
			}
		}
	}()
	return keys
}

func keyName(stroke string) string {
	switch stroke {
	case "\x1b[A", "\x1bOA", "k":
		return "up"
	case "\x1b[B", "\x1bOB", "j":
		return "down"
	case "\x1b[C", "\x1bOC":
		return "right"
	case "\x1b[D", "\x1bOD":
		return "left"
	case "\x1b[H", "\x1bOH", "\x1b[1~":
		return "home"
	case "\x1b[F", "\x1bOF", "\x1b[4~":
		return "end"
	case "\x1b[5~", "b":
		return "page up"
	case "\x1b[6~", " ":
		return "page down"
	case "\r", "\n":
		return "enter"
	case "\x1b":
		return "escape"
	case "\x03", "\x04":
		return "interrupt"
	case "\x0c":
		return "redraw"
	case "\x1a":
		return "suspend"
	}
	return strings.ToLower(stroke)
}
