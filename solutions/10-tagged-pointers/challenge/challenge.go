package challenge

import (
	"slices"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
)

// NewStrings gives rt, whose objects live in h, a class called "String". Every
// string is of that class, and leaves nothing in h once it has been released. It
// panics if another class has StringTag.
//
// Any text of up to 7 bytes is a tagged pointer, and so is any of up to 12
// letters from a to z. Such a pointer has StringTag, and holds all of its text:
// another runtime with the same secret can read it.
//
//letsbuild:exercise tagged-strings
func NewStrings(h *heap.Heap, rt *tagged.Runtime) Strings {
	class := h.Define(heap.Class{Name: "String", Fields: boxFields, Dealloc: func(t *thread.Thread, obj heap.Addr) {
		h.Free(t, h.LoadRef(t, heap.Field(obj, bytesField)))
	}})
	if err := rt.RegisterTag(tagged.StringTag, class); err != nil {
		panic(err)
	}
	return stringClass{h, rt, class}
}

// An alphabet is a run of bytes, and how many of them a payload can hold.
type alphabet struct {
	first, size uint64
	longest     int
}

// alphabets are chosen between by the payload's lowest bit. Twelve letters at 5
// bits each would leave no room for that bit; in base 26 they need only 57.
func alphabets() [2]alphabet { return [2]alphabet{{0, 256, 7}, {'a', 26, 12}} }

// encode reads text as a number whose digits run from 1 to a.size. With no digit
// 0, every text has a number of its own, and no length need be stored.
func (a alphabet) encode(text string) (n uint64, fits bool) {
	for _, b := range []byte(text) {
		if uint64(b) < a.first || uint64(b) >= a.first+a.size {
			return 0, false
		}
		n = n*a.size + uint64(b) - a.first + 1
	}
	return n, len(text) <= a.longest
}

func (a alphabet) decode(n uint64) string {
	var text []byte
	for ; n > 0; n = (n - 1) / a.size {
		text = append(text, byte(a.first+(n-1)%a.size))
	}
	slices.Reverse(text)
	return string(text)
}

// All the objects of a class are one size, so a box keeps its bytes in a second block.
const (
	lengthField = iota
	bytesField
	boxFields
)

type stringClass struct {
	heap  *heap.Heap
	rt    *tagged.Runtime
	class *heap.Class
}

func (s stringClass) New(t *thread.Thread, text string) heap.Addr {
	for which, a := range alphabets() {
		if n, fits := a.encode(text); fits {
			return s.rt.Codec.Encode(tagged.StringTag, n<<1|uint64(which))
		}
	}
	box, block := s.rt.New(t, s.class), s.heap.Alloc(t, len(text))
	s.heap.Store(t, heap.Field(box, lengthField), uint64(len(text)))
	s.heap.StoreRef(t, heap.Field(box, bytesField), block)
	for i := range len(text) {
		word, shift := placeOf(block, i)
		s.heap.Store(t, word, s.heap.Load(t, word)|uint64(text[i])<<shift)
	}
	return box
}

func (s stringClass) Text(t *thread.Thread, ref heap.Addr) string {
	if tagged.IsTagged(ref) {
		_, payload, _ := s.rt.Codec.Decode(ref)
		return alphabets()[payload&1].decode(payload >> 1)
	}
	text := make([]byte, s.heap.Load(t, heap.Field(ref, lengthField)))
	block := s.heap.LoadRef(t, heap.Field(ref, bytesField))
	for i := range text {
		word, shift := placeOf(block, i)
		text[i] = byte(s.heap.Load(t, word) >> shift)
	}
	return string(text)
}

// placeOf returns where byte i of a block is, since the heap deals only in words.
func placeOf(block heap.Addr, i int) (word heap.Addr, shift int) {
	return block + heap.Addr(i-i%heap.WordSize), 8 * (i % heap.WordSize)
}
