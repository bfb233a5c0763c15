package runtrace

import (
	"strings"
	"testing"
)

func TestEndingSkipsWhatIsLeftOutAndSaysWhatItCut(t *testing.T) {
	got := Survey(func() {
		LeaveOut("'s cache")
		Watch(func(s *State) {
			for name := range strings.FieldsSeq("dog b c d e f g h") {
				s.Set("Memory", name, "freed")
			}
			s.Set("Method caches", "dog's cache", "bark")
			s.Set("Pools, the top one last", "pool 1", "empty")
		})
	}).Ending("dog died")
	if want := "At the end:\n    dog:  freed\n    (and 8 more about memory, pools)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
