package edition

import (
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/godecl"
)

const (
	suggestionHeading = "// Uncomment when you need it:\n"
	suggestion        = "// import "
)

// suggestImports mentions the book's own packages that only the answers use,
// since nobody should have to type those paths.
func suggestImports(text string, imports []godecl.Import) string {
	note := ""
	for _, i := range imports {
		if strings.HasPrefix(i.Path, book.Module) && !strings.Contains(text, i.String()) {
			note += suggestion + i.String() + "\n"
		}
	}
	if note == "" {
		return text
	}
	start := strings.Index(text, "\nimport ")
	end := start + strings.Index(text[start:], "\n\n")
	if strings.HasPrefix(text[start:], "\nimport (") {
		end = start + strings.Index(text[start:], ")\n\n") + 1
	}
	return text[:end] + "\n\n" + suggestionHeading + note + text[end+1:]
}

// DropTakenSuggestions removes each commented-out import that text now has for
// real, since uncommenting it would be a compile error.
func DropTakenSuggestions(text string) string {
	for line := range strings.Lines(text) {
		if spec, ok := strings.CutPrefix(line, suggestion); ok && strings.Contains(spec, book.Module) && strings.Count(text, spec) > 1 {
			text = strings.Replace(text, line, "", 1)
		}
	}
	return strings.Replace(text, suggestionHeading+"\n", "", 1)
}
