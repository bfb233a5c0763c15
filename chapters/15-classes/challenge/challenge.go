package challenge

import "github.com/letsbuild/letsbuild/go-test-harness/exercise"

// Uncomment when you need it:
// import classes "github.com/letsbuild/letsbuild/chapters/15-classes"
// import "github.com/letsbuild/letsbuild/go-test-harness/thread"

// NewInitializer returns an Initializer that greets classes with greet. Of a
// class it may use only Name and Super. The explorer must see every wait, so
// wait with a thread.Lock, or with a loop that calls t.Yield.
func NewInitializer(greet Greeter) Initializer {
	// Challenge 15.A: replace the next line with your code.
	panic(exercise.NotWritten("15.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
