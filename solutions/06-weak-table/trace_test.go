package weaktable_test

import (
	"fmt"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
	weaktable "github.com/letsbuild/letsbuild/solutions/06-weak-table"
)

// nameAddresses has a failure say which made-up addresses are objects, and which variables.
func nameAddresses() {
	for n := range 10 {
		runtrace.Label(object(n), fmt.Sprint("object", n))
		runtrace.Label(variable(n), fmt.Sprint("w", n))
	}
}

// These have a trace show a structure, and return it.

func watchedLinear[V any](l *weaktable.Linear[V]) *weaktable.Linear[V] {
	const mostKeys = 8
	runtrace.Watch(func(s *runtrace.State) {
		s.Set("The table", "the table", "%d of %d slots used, maxDisplacement %d", l.Len(), l.Size(), l.MaxDisplacement())
		var keys []string
		for i, slot := range l.Slots() {
			if slot.Key != heap.Nil && l.Len() <= mostKeys {
				keys = append(keys, fmt.Sprintf("%s in %d", runtrace.Name(slot.Key), i))
			}
		}
		if l.Len() <= mostKeys {
			s.Set("The table", "its keys", "%s", runtrace.List(keys))
		}
	})
	return l
}

func watchedReferrers(r *weaktable.Referrers) *weaktable.Referrers {
	nameAddresses()
	runtrace.Watch(func(s *runtrace.State) { s.Set("The referrers", "the referrers", "%s", describe(r)) })
	return r
}

func watchedTable() *weaktable.Table {
	const mostEntries = 8
	nameAddresses()
	table := new(weaktable.Table)
	runtrace.Watch(func(s *runtrace.State) {
		s.Set("The weak table", "the weak table", "%d of %d slots used", table.Entries.Len(), table.Entries.Size())
		for _, entry := range table.Entries.Slots() {
			if entry.Key != heap.Nil && table.Entries.Len() <= mostEntries {
				s.Set("The weak table", runtrace.Name(entry.Key)+"'s referrers", "%s", describe(&entry.Value))
			}
		}
	})
	return table
}

func describe(r *weaktable.Referrers) string {
	var names []string
	for referrer := range r.All {
		names = append(names, runtrace.Name(referrer))
	}
	if set := r.Set(); set != nil {
		return fmt.Sprintf("%s (in a set of %d)", runtrace.List(names), set.Size())
	}
	return runtrace.List(names) + " (inline)"
}
