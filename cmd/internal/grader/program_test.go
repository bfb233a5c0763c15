//go:build (slow || bench) && linux

package grader

import (
	"archive/zip"
	"bytes"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/letsbuild/letsbuild/site/book"
)

// buildProgram builds letsbuild, for tests that use it as an instructor does.
func buildProgram(tb testing.TB) string {
	program := filepath.Join(tb.TempDir(), "letsbuild")
	mustRun(tb, exec.CommandContext(tb.Context(), "go", "build", "-o", program, book.Module+"/cmd/letsbuild"))
	return program
}

func mustRun(tb testing.TB, cmd *exec.Cmd) string {
	tb.Helper()
	output, err := cmd.CombinedOutput()
	if err != nil {
		tb.Fatalf("%s: %v\n%s", cmd, err, output)
	}
	return string(output)
}

func (w work) zip() []byte {
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for name, data := range w {
		must(must(z.CreateHeader(&zip.FileHeader{Name: name})).Write(data))
	}
	must(0, z.Close())
	return archive.Bytes()
}
