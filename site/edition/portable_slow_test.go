//go:build slow

package edition_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestSlowChoosingAndJudgingBuildForWebAssembly(t *testing.T) {
	if output, ok := booktest.Go(t, ".", "GOOS=wasip1", "GOARCH=wasm", "build", ".", "../verdict"); !ok {
		t.Fatal(output)
	}
}
