package runtrace

import (
	"cmp"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// RecordsVariable names the file to which each test adds the record of how it ended.
const RecordsVariable = "LETSBUILD_RECORDS"

// Mute throws away what is printed until restore is called. The built-in
// println cannot be muted.
func Mute() (restore func()) { return redirect(nil) } // a write to a nil file only returns an error

func redirect(to *os.File) (restore func()) {
	stdout, stderr, logs := os.Stdout, os.Stderr, log.Writer()
	os.Stdout, os.Stderr = to, to
	log.SetOutput(to)
	return func() {
		os.Stdout, os.Stderr = stdout, stderr
		log.SetOutput(logs)
	}
}

// prints collects standard output and error in a file. A pipe would need a
// second thread to empty it, and WebAssembly has neither.
type prints struct {
	file    *os.File // nil if none could be made, and then prints are lost
	read    int64
	all     strings.Builder
	buffer  [2000]byte
	restore func()
}

func capturePrints() *prints {
	dir := "" // the system's, unless we know of one that can be written
	if known := cmp.Or(os.Getenv(RecordsVariable), os.Getenv(Variable)); known != "" {
		dir = filepath.Dir(known)
	}
	p := new(prints)
	p.file, _ = os.CreateTemp(dir, "prints")
	undo := redirect(p.file)
	p.restore = func() {
		undo()
		if p.file != nil {
			_ = p.file.Close()
			_ = os.Remove(p.file.Name())
		}
	}
	return p
}

// take returns the first few lines printed since it was last called.
func (p *prints) take(withNames func(string) string) []string {
	end, err := p.file.Seek(0, io.SeekCurrent)
	if err != nil || end == p.read {
		return nil
	}
	n, _ := p.file.ReadAt(p.buffer[:], p.read)
	p.read = end
	text := withNames(string(p.buffer[:n]))
	if p.all.Len() <= len(p.buffer) {
		p.all.WriteString(text)
	}
	return few(strings.Split(strings.TrimSuffix(text, "\n"), "\n"))
}
