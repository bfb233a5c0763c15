package blocks

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
)

// showCloneInTrace has a trace show the flags of a new block or record on the heap.
func (rt *Runtime) showCloneInTrace(clone heap.Addr) {
	runtrace.Watch(func(s *runtrace.State) {
		if !rt.heap.IsLive(clone) {
			return
		}
		name, flagsAt := rt.heap.Name(clone), clone+FlagsAt
		if rt.heap.Peek(clone) == 0 { // a record has no isa
			flagsAt = clone + RecordFlagsAt
			s.Set("Blocks", name+" forwards to", "%s", rt.heap.Name(heap.Addr(rt.heap.Peek(clone+ForwardingAt))))
		}
		s.Set("Blocks", name+"'s flags", "%v", Flags(rt.heap.Peek(flagsAt)))
	})
}
