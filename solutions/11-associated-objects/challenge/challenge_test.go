package challenge_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	assoc "github.com/letsbuild/letsbuild/solutions/11-associated-objects"
	challenge "github.com/letsbuild/letsbuild/solutions/11-associated-objects/challenge"
)

func against(dispose func(death)) func(*thread.Thread) {
	return func(t *thread.Thread) {
		h := heap.New()
		challenge.WatchADeath(t, h, runtimeWith(h, dispose))
	}
}

func Test11_A_WatchADeath(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Advised("your test passes on your own Dispose",
		"If exercise 11.5 passes, the test asks for something that the order of destruction does not promise.", func(t *thread.Thread) {
			h := heap.New()
			challenge.WatchADeath(t, h, assoc.NewRuntime(h))
		})
	ex.Exposes("it catches a Dispose that removes the associations before the fields",
		"Which method of the dying object's own class runs between those two, and what could it do with an association?",
		against(associationsBeforeFields))
	ex.Exposes("it catches a Dispose that removes associations only if HasAssoc is set",
		"One kind of object can have associations and no such flag.", against(trustsTheFlag))
	ex.Exposes("it catches a Dispose that reads HasAssoc before the fields go",
		"The flag has to be clear when Dispose begins, and set by the time that it matters.", against(readsTheFlagEarly))
	ex.Exposes("it catches a Dispose that never clears the stripe",
		"What should have happened to a weak variable, by the end?", against(neverClearsTheStripe))
	ex.Exposes("it catches a Dispose that clears the stripe before the associations go",
		"An associated value's dealloc runs between those two. For which kind of object is the stripe the only record that it is dying?",
		against(stripeBeforeAssociations))
}
