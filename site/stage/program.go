package stage

import (
	"bytes"
	_ "embed"
	"fmt"
)

//go:embed stage.go
var source []byte

const mainSource = `package main

import chapter %q

func main() {
	if err := (Chapter{%s}).Serve(%q, %q, %q, %q); err != nil {
		panic(err)
	}
}
`

// MemoryLimit leaves room for a script that reaches the language's own limits.
const MemoryLimit = 1536 << 20

// Program returns, by base name, the files of a main package that carries out r
// with the chapter at importPath. The other arguments are [Chapter.Serve]'s.
func (r Request) Program(importPath, requestFile, progressFile, outputFile, resultFile string) map[string][]byte {
	field := "Player: chapter.Player"
	if r.Figure != "" {
		field = "Figures: chapter.Figures()"
	} else if r.Time {
		field = "Comparison: chapter.Comparison()"
	}
	return map[string][]byte{
		"stage.go": bytes.Replace(source, []byte("\npackage stage"), []byte("\npackage main"), 1),
		"main.go":  fmt.Appendf(nil, mainSource, importPath, field, requestFile, progressFile, outputFile, resultFile),
	}
}
