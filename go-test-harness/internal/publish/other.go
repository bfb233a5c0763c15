//go:build !amd64 || race

package publish

import "sync/atomic"

// Store sets *word. Any thread that loads the new value atomically also sees
// all that this thread wrote before.
func Store(word *uint64, value uint64) { atomic.StoreUint64(word, value) }
