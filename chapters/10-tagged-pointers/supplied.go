// Package tagged is chapter 10: small values that live in the pointer itself.
package tagged

import (
	"fmt"

	weak "github.com/letsbuild/letsbuild/chapters/07-zeroing-weak"
	pages "github.com/letsbuild/letsbuild/chapters/08-pool-pages"
	inline "github.com/letsbuild/letsbuild/chapters/09-inline-counts"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// A Tag says which class a tagged pointer belongs to. Tags 0 to 6 are basic,
// and 8 to 263 are extended.
type Tag int

// Some of objc4's tags.
const (
	StringTag Tag = 2
	NumberTag Tag = 3
	DateTag   Tag = 6

	// Extended is no class's tag. In the place of a basic tag, it says that an
	// extended one follows.
	Extended      Tag = 7
	FirstExtended Tag = 8
	LastExtended  Tag = 263
)

// The layout, as on an Intel Mac. From the lowest bit up there is the marker,
// 3 bits of basic tag, 8 bits of extended tag if there is one, and the payload.
const (
	Marker = 1

	TagShift             = 1
	PayloadShift         = 4
	ExtendedTagShift     = 4
	ExtendedPayloadShift = 12
)

// A Codec makes and reads the tagged pointers of one process.
type Codec struct {
	secret uint64
}

// DefaultSecret stands in for the random number that objc4 draws at each
// launch, so that the book's figures are the same every time.
const DefaultSecret = 0x9e3779b97f4a7c15

// A Runtime is chapter 9's, with tagged pointers.
type Runtime struct {
	*inline.Counts
	*weak.Refs
	Pools *pages.Pools
	Codec Codec

	heap    *heap.Heap
	classes [LastExtended + 1]*heap.Class // by tag
	number  *heap.Class                   // of all numbers; one that is too big to tag has its value in field 0
}

// NewRuntime returns a runtime whose objects live in h, with a codec made from
// DefaultSecret, and rt.number registered for NumberTag.
func NewRuntime(h *heap.Heap) *Runtime { return NewRuntimeWithHooks(h, inline.DeathHooks{}) }

// RegisterTag gives a tag its class, for good. Call it before starting threads.
func (rt *Runtime) RegisterTag(tag Tag, class *heap.Class) error {
	if tag < 0 || tag == Extended || tag > LastExtended {
		return fmt.Errorf("there is no tag %d: tags are 0 to %d and %d to %d", tag, Extended-1, FirstExtended, LastExtended)
	}
	if old := rt.classes[tag]; old != nil && old != class {
		return fmt.Errorf("tag %d already belongs to the class %s", tag, old.Name)
	}
	rt.classes[tag] = class
	return nil
}

// IsTagged lets chapter 7's weak functions ask.
func (*Runtime) IsTagged(ref heap.Addr) bool { return IsTagged(ref) }
