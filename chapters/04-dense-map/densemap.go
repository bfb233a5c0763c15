package densemap

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// Hash stirs an address into 32 bits, as objc4's ptr_hash does. XOR the key
// with itself shifted right by 4; multiply by HashMultiplier; XOR the product
// with its own bytes in reverse order; keep the low 32 bits.
func Hash(key heap.Addr) uint32 {
	// Exercise 4.1: replace the next line with your code.
	panic(exercise.NotWritten("4.1"))
}

// Probe says where key is, or else where it belongs, and changes nothing.
//
// If key has an entry, of any value, the results are its index and true. If
// not, they are the earliest bucket on key's path that a new key may take, and
// false. With no buckets they are -1 and false.
func (m *Map) Probe(key heap.Addr) (index int, found bool) {
	// Exercise 4.2: replace the next line with your code.
	panic(exercise.NotWritten("4.2"))
}

// Rehash moves m into a new array, of the size that emptyBuckets(atLeast) gives,
// which the caller knows to be enough. Get answers as it did before, and the new
// array has no tombstone and no entry of 0. Where two keys want one bucket, it
// goes to the key that came first in the old array.
func (m *Map) Rehash(atLeast int) {
	// Exercise 4.3: replace the next line with your code.
	panic(exercise.NotWritten("4.3"))
}

// MakeRoom gets m ready for one more entry, and reports whether that took a
// rehash. There are two limits, both objc4's, and both suppose that the entry
// to come has taken an empty bucket:
//
//   - entries fill less than 3/4 of the buckets;
//   - more than 1/8 of the buckets are empty.
//
// The number of buckets changes only for the first, and then it doubles. A map
// that is within both is left as it is. One with no buckets is past the first,
// and gets MinBuckets.
func (m *Map) MakeRoom() (rehashed bool) {
	// Exercise 4.4: replace the next line with your code.
	panic(exercise.NotWritten("4.4"))
}

// Insert returns a pointer to key's value in the map, which is good until the
// next Insert or Erase. For a key that has an entry, nothing changes.
//
// A new key gets the value 0, in the bucket where it belongs. Every new key is
// held to MakeRoom's limits, whatever kind of bucket it would have taken.
func (m *Map) Insert(key heap.Addr) *uint64 {
	// Exercise 4.5: replace the next line with your code.
	panic(exercise.NotWritten("4.5"))
}

// Erase removes key's entry, if it has one. Every other key can still be found,
// and stays where it is unless the removal takes m past one of objc4's limits:
//
//   - a map with no entries is the zero Map;
//   - a map of more than CompactAbove buckets has entries in at least 1/16 of
//     them, or else shrinks to the smallest size that is at least twice its
//     number of entries.
func (m *Map) Erase(key heap.Addr) {
	// Exercise 4.6: replace the next line with your code.
	panic(exercise.NotWritten("4.6"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
