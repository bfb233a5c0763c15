package challenge

import (
	debugging "github.com/letsbuild/letsbuild/chapters/13-debugging"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
)

// NewExplainer returns an Explainer for g, in which the objects inUse have an
// owner outside the graph.
//
// A graph may have 100,000 objects, and a user may ask about every one. So
// NewExplainer takes time and memory in proportion to the objects and edges,
// and each Why only in proportion to the chain that it returns.
func NewExplainer(g debugging.Graph, inUse []int) Explainer {
	// Challenge 13.A: replace the next line with your code.
	panic(exercise.NotWritten("13.A"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
