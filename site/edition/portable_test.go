package edition_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestChoosingAndJudgingNeedNoProcess(t *testing.T) {
	const format = `{{if not .Standard}}{{.ImportPath}}: {{join .Imports " "}} {{end}}`
	imports, ok := booktest.Go(t, ".", "GOOS=wasip1", "GOARCH=wasm", "list", "-deps", "-f", format, ".", "../verdict")
	if !ok {
		t.Fatal(imports)
	}
	booktest.Contains(t, imports, "/site/edition:", "/site/verdict:")
	booktest.Lacks(t, imports, " os/exec ", "/cmd/")
}
