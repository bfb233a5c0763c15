package classes

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Get returns the method cached for sel, or nil. It takes no lock and writes
// nothing, though another thread may be inserting, or emptying the cache.
//
// A selector's home bucket is sel.Hash(), masked to the table's size. Probing is
// linear, upwards.
func (c *Cache) Get(t *thread.Thread, sel Selector) *Method {
	// Exercise 15.3: replace the next line with your code.
	panic(exercise.NotWritten("15.3"))
}

// Insert caches m under its selector, unless that is cached already. Only one
// thread inserts at a time, but others may be reading: none may ever see a bucket
// that has a selector and no method.
//
// The first table has FirstBuckets buckets. One that m would make more than
// three-quarters full is replaced by one of twice the size, which holds only m.
func (c *Cache) Insert(t *thread.Thread, m *Method) {
	// Exercise 15.3: replace the next line with your code.
	panic(exercise.NotWritten("15.3"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
