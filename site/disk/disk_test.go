package disk_test

import (
	"fmt"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/letsbuild/letsbuild/site/book/booktest"
	"github.com/letsbuild/letsbuild/site/disk"
)

func TestACacheAnswersOnlyForItsKey(t *testing.T) {
	cache := disk.Cache(filepath.Join(t.TempDir(), "new"))
	booktest.Must(t, cache.Store("a/b", "key", []byte("value")))
	for key, want := range map[string]string{"key": "value", "ke": "", "other": ""} {
		if got := string(cache.Load("a/b", key)); got != want {
			t.Errorf("for %q it holds %q, want %q", key, got, want)
		}
	}
}

func TestAnUnusableCacheFolderIsNamed(t *testing.T) {
	dir := t.TempDir()
	booktest.Write(t, dir, map[string][]byte{"file": nil})
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, filepath.Join(dir, "file"))
	}
	_, err := disk.UserCache("x")
	booktest.Contains(t, fmt.Sprint(err), dir, "Set XDG_CACHE_HOME")
}

func TestOnlyALookAtTheContentSeesASaveOfTheSameTimeAndSize(t *testing.T) {
	for look, want := range map[disk.Look]bool{disk.ByTime: false, disk.ByContent: true} {
		stamp := func(text string) uint64 {
			return disk.Stamp(fstest.MapFS{"a/b/c.go": {Data: []byte(text)}}, "a", func(string, bool) disk.Look { return look })
		}
		if got := stamp("x") != stamp("y"); got != want || stamp("x") == stamp("xx") {
			t.Errorf("look %d sees the save: got %v, want %v; and any look must see a new size", look, got, want)
		}
	}
}
