package assoc_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
	assoc "github.com/letsbuild/letsbuild/solutions/11-associated-objects"
)

func TestOnlyTheDeprecatedConstructorHooksItselfIn(test *testing.T) {
	for _, hooksItself := range []bool{true, false} {
		h, t := heap.New(), thread.New("main")
		rt, construct := tagged.NewRuntime(h), assoc.NewAssociationTable
		if hooksItself {
			construct = assoc.NewTable //nolint:staticcheck // it is what is being tested
		}
		table, dog := construct(h, rt.Counts, rt), rt.New(t, h.Define(heap.Class{Name: "Dog"}))
		table.Set(t, dog, collarKey, rt.NewNumber(t, 7), assoc.Retain)
		rt.Release(t, dog)
		if heard := table.Len(t) == 0; heard != hooksItself {
			test.Errorf("the table heard of the death: %v, want %v", heard, hooksItself)
		}
	}
}
