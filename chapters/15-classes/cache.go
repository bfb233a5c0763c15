package classes

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Get returns the method cached for sel, or nil. It takes no lock and writes
// nothing, though another thread may be in the middle of an Insert.
//
// The search starts at bucket sel.Hash(), masked to the table's size, and moves
// up one bucket at a time, wrapping round.
func (c *Cache) Get(t *thread.Thread, sel Selector) *Method {
	// Exercise 15.3: replace the next line with your code.
	panic(exercise.NotWritten("15.3"))
}

// Insert caches m under its selector, unless that is cached already. Only one
// thread inserts at a time, but others may be in Get, and each must find either
// nothing or the right method.
//
// The first table has FirstBuckets buckets. One that m would make more than
// three-quarters full is replaced by one of twice the size, which holds only m.
func (c *Cache) Insert(t *thread.Thread, m *Method) {
	// Exercise 15.3: replace the next line with your code.
	panic(exercise.NotWritten("15.3"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
