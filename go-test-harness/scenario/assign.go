package scenario

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// assign sets a field with the chapter's setter. Most chapters have none, and
// for them it does the bookkeeping after the fact: it writes the word, and then
// gives each object its net change of owners. Nothing in a script can look in
// between, which a real setter cannot count on.
func (p *play) assign(t *thread.Thread, field, value heap.Addr) {
	if p.rt.StoreStrong != nil {
		p.rt.StoreStrong(t, field, value)
		return
	}
	held := p.heap.LoadRef(t, field)
	p.heap.StoreRef(t, field, value)
	change := map[heap.Addr]int{value: 1}
	change[held]--
	for _, obj := range []heap.Addr{value, held} {
		switch change[obj] {
		case +1:
			p.rt.Retain(t, obj)
		case -1:
			p.rt.Release(t, obj)
		}
	}
}
