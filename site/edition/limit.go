package edition

import (
	"embed"
	"fmt"
	"go/parser"
	"go/token"
	"path"
	"slices"

	"github.com/letsbuild/letsbuild/site/book"
)

//go:embed internal/limiter/*.go
var limiter embed.FS

// LimiterDir is where a module holds the package that enforces [verdict.Limits].
const LimiterDir = "go-test-harness/letsbuild-limiter"

// Limiter returns the files that add the limiter to a module, and have each
// package of code, from [Files.ChapterCode], import it.
func Limiter(code Files) Files {
	added := Files{}
	entries, _ := limiter.ReadDir("internal/limiter")
	for _, entry := range entries {
		added[LimiterDir+"/"+entry.Name()], _ = limiter.ReadFile("internal/limiter/" + entry.Name())
	}
	for _, name := range slices.Backward(code.Paths()) { // a package is named by its first file
		if syntax, err := parser.ParseFile(token.NewFileSet(), "", code[name], parser.PackageClauseOnly); err == nil {
			added[path.Dir(name)+"/zz_letsbuild_limiter.go"] = fmt.Appendf(nil, "package %s\n\nimport _ %q\n", syntax.Name.Name, book.Module+"/"+LimiterDir)
		}
	}
	return added
}
