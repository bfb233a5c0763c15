package runtrace_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
)

func TestWithNamesNamesOnlyWhatHasAName(t *testing.T) {
	recorder := runtrace.Survey(func() { runtrace.Label(uint64(0x10010), "dog") })
	got := recorder.WithNames("0x10010, 0x10020 and 0x001d800100008001")
	if want := "dog@0x10010, 0x10020 and 0x001d800100008001"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
