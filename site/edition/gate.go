package edition

import (
	_ "embed"
	"strings"
	"text/template"

	"github.com/letsbuild/letsbuild/site/book"
)

// GateFile is the test file that keeps `go test ./...` green in a fresh clone.
const GateFile = "gate_test.go"

//go:embed gate.go.tmpl
var gateTemplate string

// Committed returns c's folder as the repository holds it: the starter and its
// gate, without the prose.
func Committed(b *book.Book, c *book.Chapter) (Files, error) {
	files, err := Chapter(b, c, None)
	if err != nil || len(c.ExerciseFiles()) == 0 {
		return files, err
	}
	type file struct{ Name, Hash string }
	var gated []file
	for _, name := range c.ExerciseFiles() {
		gated = append(gated, file{name, Hash(files[c.Dir()+"/"+name])})
	}
	var gate strings.Builder
	err = template.Must(template.New(GateFile).Parse(generatedHeader+gateTemplate)).
		Execute(&gate, map[string]any{"Package": c.Package, "Files": gated})
	files[c.Dir()+"/"+GateFile] = []byte(gate.String())
	return files, err
}
