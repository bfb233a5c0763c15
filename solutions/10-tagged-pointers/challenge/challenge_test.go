package challenge_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
	challenge "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers/challenge"
)

type world struct {
	challenge.Strings
	heap *heap.Heap
	rt   *tagged.Runtime
}

func start() world {
	h := heap.New()
	rt := tagged.NewRuntime(h)
	return world{challenge.NewStrings(h, rt), h, rt}
}

// samples returns texts of each length up to longest: the first character
// repeated, the last repeated, and some mixtures.
func samples(first, last, longest int) (texts []string) {
	random := rand.New(rand.NewPCG(10, 1))
	for length := range longest + 1 {
		texts = append(texts, strings.Repeat(string([]byte{byte(first)}), length), strings.Repeat(string([]byte{byte(last)}), length))
		for range 20 {
			text := make([]byte, length)
			for i := range text {
				text[i] = byte(first + random.IntN(last-first+1))
			}
			texts = append(texts, string(text))
		}
	}
	return texts
}

func (w world) wantString(t *thread.Thread, ref heap.Addr, text string) {
	if got := w.Text(t, ref); got != text {
		exercise.Failf("Text(New(%.40q)) is %.40q: %d bytes went in, and %d came out", text, got, len(text), len(got))
	}
	if class := w.rt.ClassOf(t, ref); class == nil || class.Name != "String" {
		exercise.Failf("the class of New(%.40q) is not String: a box finds its class by its isa, and a tagged pointer by its registered tag", text)
	}
}

func wantTagged(t *thread.Thread, texts []string) {
	maker, reader := start(), start()
	for _, text := range texts {
		ref := maker.New(t, text)
		if !tagged.IsTagged(ref) {
			exercise.Failf("New(%q), of %d bytes, is not a tagged pointer", text, len(text))
		}
		tag, _, _ := maker.rt.Codec.Decode(ref)
		exercise.Equal(tag, tagged.StringTag, "the tag of New(%q)", text)
		reader.wantString(t, ref, text)
	}
	exercise.NoError(maker.heap.Leaks())
}

func Test10_A_TaggedStrings(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Case("a short string has its text and its class", func(t *thread.Thread) {
		w := start()
		w.wantString(t, w.New(t, "dog"), "dog")
	})
	ex.Advised("any 7 bytes or fewer are a tagged pointer, which another runtime can read",
		"The payload must say how long the text is, and a zero byte is a byte like any other.",
		func(t *thread.Thread) { wantTagged(t, append([]string{"Rex!", "né"}, samples(0, 255, 7)...)) })
	ex.Advised("so are any 12 letters or fewer",
		"At 5 bits each, 12 letters fill the payload, and nothing is left to say that they are letters. But a letter needs less than 5 bits.",
		func(t *thread.Thread) { wantTagged(t, append([]string{"greyhound"}, samples('a', 'z', 12)...)) })
	others := []string{"Greyhound", "grey hound", "aaaaaaa`", "zzzzzzz{", "dalmatian\x00", "écureuil", strings.Repeat("woof ", 200)}
	others = append(append(others, samples(0, 255, 17)...), samples('a', 'z', 17)...)
	ex.Case("any other text comes back too, and is of the same class", func(t *thread.Thread) {
		w, refs := start(), make([]heap.Addr, len(others))
		for i, text := range others {
			refs[i] = w.New(t, text)
		}
		for i, text := range others {
			w.wantString(t, refs[i], text)
			exercise.Equal(w.rt.ClassOf(t, refs[i]) == w.rt.ClassOf(t, refs[0]), true, "whether all strings share one class")
		}
	})
	ex.Advised("a string lives until its last release, and leaves nothing behind",
		"The runtime frees the box. Any other block is for the class to free.", func(t *thread.Thread) {
			w := start()
			for _, text := range others {
				ref := w.New(t, text)
				w.rt.Release(t, w.rt.Retain(t, ref))
				w.wantString(t, ref, text)
				w.rt.Release(t, ref)
				exercise.NoError(w.heap.Leaks())
			}
		})
	ex.Case("a second class cannot have the tag", func(*thread.Thread) {
		w := start()
		if thread.Catch(func() { challenge.NewStrings(w.heap, w.rt) }) == nil {
			exercise.Failf("a second NewStrings on one runtime did not panic: its tagged strings would have the first one's class")
		}
	})
}
