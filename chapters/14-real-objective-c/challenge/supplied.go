// Package challenge is chapter 14's challenge: catch a compiler that has left
// out calls which it thought that nobody would miss.
package challenge

import (
	compiled "github.com/letsbuild/letsbuild/chapters/14-real-objective-c"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Build is four of the chapter's functions, as some compiler has translated
// them. Each has a stack frame of its own, which is gone when it returns.
type Build struct {
	// Program has the entry points, the library and the favourite, which is nil.
	*compiled.Program

	Replace      func(t *thread.Thread, pet heap.Addr)
	GetFavourite func(t *thread.Thread) heap.Addr
	Glance       func(t *thread.Thread)
	Attempt      func(t *thread.Thread, task func(t *thread.Thread, out heap.Addr))

	// DuringUse, if you set it, is what use does before it looks at its argument.
	DuringUse func(t *thread.Thread)
}
