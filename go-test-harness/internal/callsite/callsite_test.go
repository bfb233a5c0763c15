package callsite_test

import (
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/internal/callsite"
)

func TestTheLatestChapterIsBlamedButNotForATestsOwnCalls(t *testing.T) {
	const (
		earlier = "m/chapters/05-side.Retain(...)\n\t/w/chapters/05-side/side.go:5 +0x1\n"
		later   = "m/chapters/12-arc.Retain(...)\n\t/w/chapters/12-arc/arc.go:12 +0x1\n"
		dealloc = "m/chapters/12-arc_test.Test12_1.func1(...)\n\t/w/chapters/12-arc/arc_test.go:7\n"
	)
	for frames, want := range map[string]string{
		earlier + later:           "arc.go:12",
		earlier + dealloc + later: "side.go:5",
		dealloc + later:           "arc_test.go:7",
	} {
		if got := callsite.InDump("goroutine 7 [running]:\n" + frames).Short(); got != want {
			t.Errorf("the site is %s, want %s, in:\n%s", got, want, frames)
		}
	}
}

func TestATrailNamesEachCallerInTheSameChapter(t *testing.T) {
	const dump = "goroutine 7 [running]:\n" +
		"m/chapters/01-c.Set.Backward.func1(...)\n\t/go/src/slices/iter.go:29\n" +
		"m/chapters/01-c.Release(...)\n\t/w/chapters/01-c/c.go:5\n" +
		"m/chapters/01-c.Set(...)\n\t/w/chapters/01-c/c.go:20\n" +
		"m/chapters/01-c.Break(...)\n\t/w/chapters/01-c/c.go:30\n" +
		"m/chapters/01-c_test.Test1_6(...)\n\t/w/chapters/01-c/c_test.go:7\n"
	if got, want := callsite.InDump(dump).Trail(), "chapters/01-c/c.go:5, called from c.go:20, called from c.go:30"; got != want {
		t.Errorf("the trail is %q, want %q", got, want)
	}
	want := "chapters/01-c/c.go:5, in Release; called from c.go:20, in Set; called from c.go:30, in Break; called from c_test.go:7"
	if got := strings.Join(callsite.InDump(dump).Lines(), "; "); got != want {
		t.Errorf("the lines are %q, want %q", got, want)
	}
}

func TestTheLearnersOwnFileBeatsEveryOtherFrame(t *testing.T) {
	frames := []string{ // innermost first
		"m/go-test-harness/heap.(*Heap).Free(...)\n\t/w/go-test-harness/heap/alloc.go:51 +0x1\n",
		"m/chapters/03-table.destroy(...)\n\tC:/my work/chapters/03-table/supplied.go:9 +0x1\n",
		"m/chapters/03-table.Release(...)\n\tC:/my work/chapters/03-table/table.go:41 +0x1\n",
		"m/chapters/03-table_test.Test3_4(...)\n\tC:/my work/chapters/03-table/table_test.go:7\n",
	}
	for n, want := range []string{
		"an unknown line", "chapters/03-table/supplied.go:9", "chapters/03-table/table.go:41", "chapters/03-table/table.go:41",
	} {
		dump := "goroutine 7 [running]:\n" + strings.Join(frames[:n+1], "")
		if got := callsite.InDump(dump).String(); got != want {
			t.Errorf("with %d frames the site is %s, want %s", n+1, got, want)
		}
	}
}
