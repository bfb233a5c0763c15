package challenge

import (
	"slices"

	debugging "github.com/letsbuild/letsbuild/solutions/13-debugging"
)

// NewExplainer returns an Explainer for g, in which the objects inUse have an
// owner outside the graph.
//
// A graph may have 100,000 objects, and a user may ask about every one. So
// NewExplainer takes time and memory in proportion to the objects and edges,
// and each Why only in proportion to the chain that it returns.
//
//letsbuild:exercise why-alive
func NewExplainer(g debugging.Graph, inUse []int) Explainer {
	trail := make(arrivals, len(g.Objects))
	for _, obj := range inUse {
		trail[obj].reached = true
	}
	// A queue reaches objects in order of distance, so the first way in is a shortest.
	for queue := slices.Clone(inUse); len(queue) > 0; queue = queue[1:] {
		for _, e := range g.Edges[queue[0]] {
			if !trail[e.To].reached {
				trail[e.To] = arrival{reached: true, by: &e}
				queue = append(queue, e.To)
			}
		}
	}
	return trail
}

// An arrival is how the search first came to an object. Chains share their
// beginnings, so the last edge of each is enough to hold them all.
type arrival struct {
	reached bool
	by      *debugging.Edge // nil for an object in use
}

type arrivals []arrival

func (trail arrivals) Why(obj int) (chain []debugging.Edge, wanted bool) {
	for e := trail[obj].by; e != nil; e = trail[e.From].by {
		chain = append(chain, *e)
	}
	slices.Reverse(chain)
	return chain, trail[obj].reached
}
