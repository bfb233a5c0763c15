package classes

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
)

// showCacheInTrace has a trace show the selectors in c's cache.
func (c *Class) showCacheInTrace() {
	runtrace.Watch(func(s *runtrace.State) {
		table := c.Cache.Table.Peek()
		if table == nil {
			return
		}
		var cached []string
		for i := range table.Buckets {
			if sel := table.Buckets[i].Selector.Peek(); sel != "" {
				cached = append(cached, string(sel))
			}
		}
		s.Set("Method caches", c.Cache.Table.name, "%s", runtrace.List(cached))
	})
}

func noteMessageInTrace(self heap.Addr, sel Selector) {
	if runtrace.Recording() {
		runtrace.Note("send %s to %s", sel, runtrace.Name(self))
	}
}
