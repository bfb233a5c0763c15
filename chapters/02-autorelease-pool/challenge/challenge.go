package challenge

import (
	mapool "github.com/letsbuild/letsbuild/chapters/02-autorelease-pool"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
)

// Uncomment when you need it:
// import "github.com/letsbuild/letsbuild/go-test-harness/heap"
// import "github.com/letsbuild/letsbuild/go-test-harness/thread"

// NewPools returns pools, of types that you design, which release objects
// through releaser.
//
// Once a thread has been round a loop that opens, fills and drains pools, more
// rounds allocate no Go memory. Yet Drain panics with a mapool.InvalidPoolError,
// and releases nothing, for every token that is not of a pool open on its
// thread, whatever has been opened since.
func NewPools(releaser mapool.Releaser) Pools {
	// Challenge 2.A: replace the next line with your code.
	panic(exercise.NotWritten("2.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
