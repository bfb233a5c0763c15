// Package challenge is chapter 10's challenge: strings that are tagged pointers
// whenever they can be.
package challenge

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Strings makes and reads the string objects of one runtime.
type Strings interface {
	// New returns a reference to text, which the caller owns. text is any bytes
	// at all, up to 1,000 of them.
	New(t *thread.Thread, text string) heap.Addr
	// Text returns the text of a reference from New.
	Text(t *thread.Thread, ref heap.Addr) string
}
