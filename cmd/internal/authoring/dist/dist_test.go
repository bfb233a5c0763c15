package dist

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func TestZipHoldsTheProgram(t *testing.T) {
	dir := t.TempDir()
	booktest.Write(t, dir, map[string][]byte{"letsbuild.exe": []byte("program")})
	var packed bytes.Buffer
	booktest.Must(t, packZip(&packed, filepath.Join(dir, "letsbuild.exe")))
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	booktest.Must(t, err)
	if data, err := fs.ReadFile(archive, "letsbuild.exe"); string(data) != "program" {
		t.Errorf("the archive holds %q (%v)", data, err)
	}
}

func TestMisspeltTargetIsNamed(t *testing.T) {
	err := Build(t.Context(), Options{Out: t.TempDir(), Targets: []string{"linux"}, Progress: io.Discard})
	if err == nil {
		t.Fatal("a target with no architecture was accepted")
	}
	booktest.Contains(t, err.Error(), "linux: want a target such as")
}
