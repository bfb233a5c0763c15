package challenge_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	challenge "github.com/letsbuild/letsbuild/solutions/09-inline-counts/challenge"
)

// A version that went wrong in some other way would be caught too easily.
func TestEachVersionHasOnlyItsOwnFlaw(test *testing.T) {
	climb := func(t *thread.Thread, c challenge.Counts, dog heap.Addr) {
		count := 1
		for _, target := range []int{600, 1, 300, 1} {
			for ; count < target; count++ {
				c.Retain(t, dog)
			}
			for ; count > target; count-- {
				c.Release(t, dog)
			}
			exercise.Equal(c.Count(t, dog), target, "the count")
		}
	}
	for f := spillTrustsItsFirstLook; f <= borrowLocksLate; f++ {
		otherRace := challenge.RaceTheBorrow
		if f >= borrowTrustsItsFirstLook {
			otherRace = challenge.RaceTheSpill
		}
		for name, program := range map[string]func(*thread.Thread){"on one thread": against(f, climb), "in the other race": against(f, otherRace)} {
			if failure := thread.Explore(program).Failure; failure != nil {
				test.Errorf("flaw %d fails %s: %v", f, name, failure)
			}
		}
	}
}
