package sidetable

import (
	"fmt"

	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
)

// showCountsInTrace has a trace show the stripe's words.
func (s *SideTable) showCountsInTrace() {
	if !runtrace.Recording() {
		return
	}
	runtrace.Watch(func(state *runtrace.State) {
		for _, b := range s.counts.Buckets() {
			if !b.IsEntry() {
				continue
			}
			name, word := runtrace.Name(b.Key), Word(b.Value)
			state.Set("Side tables", fmt.Sprintf("%s's word in stripe %d", name, s.index), "%s", word.inWords())
			if word&Deallocating != 0 {
				state.Mark("last release of "+name+": now deallocating", "")
			}
		}
	})
}
