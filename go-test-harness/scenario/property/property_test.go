package property

import (
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

func TestAScriptThatTheModelCannotPlayIsNotAgreement(t *testing.T) {
	check := func(lines ...string) *thread.Panic {
		return thread.Catch(func() { checkScript(lines, modelWith(All), All) })
	}
	if p := check("new a", "release a"); p != nil {
		t.Errorf("the model disagrees with itself: %v", p)
	}
	for _, lines := range [][]string{{"retian a"}, {"new a", "release a", "release a"}} {
		if p := check(lines...); p == nil || !strings.Contains(p.Error(), "model cannot play") {
			t.Errorf("%q: got %v, want a failure that blames the script", lines, p)
		}
	}
}
