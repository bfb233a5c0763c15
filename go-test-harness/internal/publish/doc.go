// Package publish supplies what C calls a store with release ordering, which is
// all that an unlock or a weak variable needs. Go's memory model offers only a
// full barrier, which makes the benchmarks that take a lock a tenth to a third slower.
package publish
