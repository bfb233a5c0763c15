//go:build slow

package catalog_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/scenario"
	"github.com/letsbuild/letsbuild/go-test-harness/scenario/property"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

const (
	byAssociation = "associate o%d k o%d\nrelease o%[2]d"
	byDealloc     = "when o%d dies\nrelease o%d\nend"
)

func TestSlowAMillionObjectsInOnePoolNeedUnderAGigabyte(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	checkAllDie(t, complete, 1_000_000, onePool(1_000_000))
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 1e9 {
		t.Errorf("the play allocated %d bytes in all", allocated)
	}
}

func TestSlowEveryKindOfChainDies(t *testing.T) {
	checkAllDie(t, 1, 100_000, chain(100_000, byField))
	checkAllDie(t, complete, 100_000, chain(100_000, byAssociation))
	checkAllDie(t, complete, 100_000, chain(100_000, byDealloc))
}

func TestSlowLimitsThatTakeAWhileToReach(t *testing.T) {
	for _, c := range []struct{ limit, src string }{
		{"limit of 20000000 steps", lines("new a; repeat 1000000000; repeat 1000000000; retain a; end; end")},
		{"limit of 1250000 objects", lines("repeat 1000000000; new a; release a; end")},
		{"limit of 1250000 weak variables", lines("new a; repeat 1000000000; when a dies; end; end")},
		{"deeper than the limit of 200000", chain(200_001, byAssociation)},
		{"deeper than the limit of 200000", chain(200_002, byField)},
	} {
		if _, err := play(t, c.src, player(t, complete)); scenario.ExitCode(err) != 2 || !strings.Contains(err.Error(), c.limit) {
			t.Errorf("got %v, want exit 2 and %q", err, c.limit)
		}
	}
}

// A chapter's test tries only the first few seeds.
func TestSlowManyMoreScriptsAgreeWithTheModel(t *testing.T) {
	for _, chapter := range []int{2, 7, complete} {
		for seed := range uint64(500) {
			if p := thread.Catch(func() { property.CheckSeed(seed, player(t, chapter), features(chapter)) }); p != nil {
				t.Fatalf("chapter %d, seed %d: %v", chapter, seed, p)
			}
		}
	}
}
