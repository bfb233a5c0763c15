package challenge_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	weak "github.com/letsbuild/letsbuild/solutions/07-zeroing-weak"
	inline "github.com/letsbuild/letsbuild/solutions/09-inline-counts"
	challenge "github.com/letsbuild/letsbuild/solutions/09-inline-counts/challenge"
)

// against returns a program that runs a race on the version with that flaw.
func against(f flaw, race func(*thread.Thread, challenge.Counts, heap.Addr)) func(*thread.Thread) {
	return func(t *thread.Thread) {
		h := heap.New()
		h.SkipHistory()
		counts := inline.NewCounts(h, weak.NewStripes(1))
		dog := h.Label(counts.New(t, h.Define(heap.Class{Name: "Dog"})), "dog")
		if f == sound {
			race(t, counts, dog)
		} else {
			race(t, flawed{counts, h, f}, dog)
		}
	}
}

const fairAdvice = "This is your own chapter 9. If its exercises pass, the test asks for something that only some orders give."

func Test9_A_RaceTheSpill(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Race("your test passes on a sound spill", fairAdvice, against(sound, challenge.RaceTheSpill))
	ex.Exposes("it catches a spill that does not look again once it has the lock",
		"The inline count has to be full when a retain looks, and something else by the time that it has the lock.",
		against(spillTrustsItsFirstLook, challenge.RaceTheSpill))
	ex.Exposes("it catches a spill that adds to the side table even if its swap fails",
		"The isa has to change while the spilling thread holds the lock. Which calls on a full count need no lock?",
		against(spillPaysBeforeTheSwap, challenge.RaceTheSpill))
	ex.Exposes("it catches a spill that trusts the lock, and stores the isa with no swap",
		"That wipes out one other change to the isa, so the count ends only one away from the truth.",
		against(spillStores, challenge.RaceTheSpill))
	ex.Exposes("it catches a spill that swaps first, and takes the lock afterwards",
		"Once this one has finished, the count is right. When is it wrong, and who could see that?",
		against(spillLocksLate, challenge.RaceTheSpill))
}

func Test9_B_RaceTheBorrow(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Race("your test passes on a sound borrow", fairAdvice, against(sound, challenge.RaceTheBorrow))
	ex.Exposes("it catches a borrow that does not look again once it has the lock",
		"The inline count has to be 0 when a release looks, and something else by the time that it has the lock.",
		against(borrowTrustsItsFirstLook, challenge.RaceTheBorrow))
	ex.Exposes("it catches a borrow that takes from the side table even if its swap fails",
		"The isa has to change while the borrower holds the lock. Which calls on an inline count of 0 need no lock?",
		against(borrowKeepsAFailedLoan, challenge.RaceTheBorrow))
	ex.Exposes("it catches a release that is dropped when its borrow's swap fails",
		"That leaves the count only one away from the truth.",
		against(borrowGivesUp, challenge.RaceTheBorrow))
	ex.Exposes("it catches a borrow that swaps with the lock free",
		"For a moment, the same 128 owners are counted in both places. Who could see that?",
		against(borrowLocksLate, challenge.RaceTheBorrow))
}
