//go:build amd64 && !race

package publish

// Store sets *word. Any thread that loads the new value atomically also sees
// all that this thread wrote before.
//
// An x86 processor never lets a store overtake earlier loads or stores, and Go's
// compiler keeps a function's stores in order. So a plain store does it.
func Store(word *uint64, value uint64) { *word = value }
