package playback

import (
	"bytes"
	"fmt"
	"os"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/site/figure"
)

// pageMark ends each page that --html writes.
const pageMark = "<!-- Written by letsbuild, which may overwrite it. -->\n"

// CheckReplaceable keeps a slip in --html from destroying a script or code.
func CheckReplaceable(name string) error {
	info, err := os.Stat(name)
	if err != nil || info.Size() == 0 && !info.IsDir() {
		return nil // writing will report a path that cannot be used
	}
	if old, _ := os.ReadFile(name); !bytes.Contains(old, []byte(strings.TrimSpace(pageMark))) {
		return fmt.Errorf("%s exists and is not a page that letsbuild wrote; give --html another name", name)
	}
	return nil
}

// WritePage writes a page for stepping through f in a browser.
func WritePage(name string, f picture.Figure) error {
	if err := os.WriteFile(name, []byte(figure.Page(f)+pageMark), 0o644); err != nil {
		return fmt.Errorf("cannot write the page: %w", err)
	}
	return nil
}
