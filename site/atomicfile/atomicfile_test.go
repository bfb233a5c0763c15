package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantOnly checks that name holds text, and that no draft is left beside it.
func wantOnly(t *testing.T, name, text string) {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Dir(name))
	if data, err := os.ReadFile(name); string(data) != text || len(entries) != 1 {
		t.Errorf("got %q (%v) in a folder of %v, want %q alone", data, err, entries, text)
	}
}

func TestWriteMakesFoldersAndReplacesAReadOnlyFile(t *testing.T) {
	name := filepath.Join(t.TempDir(), "new", "file")
	must(t, Write(name, []byte("old")))
	must(t, os.Chmod(name, 0o444))
	must(t, Write(name, []byte("new")))
	wantOnly(t, name, "new")
	if info, _ := os.Stat(name); info.Mode().Perm() != 0o444 {
		t.Errorf("the mode is now %v", info.Mode())
	}
	must(t, Remove(name))
}

func TestALinkStaysALink(t *testing.T) {
	target, link, draft := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link"), filepath.Join(t.TempDir(), "draft")
	must(t, Write(target, []byte("old")))
	_ = os.Symlink(target, link)
	if _, err := os.Readlink(link); err != nil {
		t.Skip("this system makes no symbolic links")
	}
	must(t, Write(link, []byte("written")))
	wantOnly(t, target, "written")
	must(t, Write(draft, []byte("moved")))
	must(t, Replace(draft, link))
	wantOnly(t, target, "moved")

	must(t, Remove(target))
	if err := Write(link, nil); err == nil || !strings.Contains(err.Error(), "is a link that leads nowhere") {
		t.Errorf("writing through a broken link: %v", err)
	}
}

func TestWriteWaitsForAReaderAndNamesOneThatStays(t *testing.T) {
	name := filepath.Join(t.TempDir(), "grades.csv")
	must(t, Write(name, []byte("old")))
	reader, err := os.Open(name)
	must(t, err)
	if runtime.GOOS == "windows" {
		err = Write(name, []byte("blocked"))
		wantOnly(t, name, "old")
	} else {
		err = explain(name, &os.LinkError{Op: "rename", Err: fs.ErrPermission})
	}
	if !Denied(err) || !strings.Contains(err.Error(), "close any program that has it open") {
		t.Errorf("while the file is held: %v", err)
	}
	time.AfterFunc(50*time.Millisecond, func() { _ = reader.Close() })
	must(t, Write(name, []byte("new")))
	wantOnly(t, name, "new")
}
