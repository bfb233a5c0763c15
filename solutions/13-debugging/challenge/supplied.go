// Package challenge is chapter 13's challenge: a tool that says why an object
// which has not leaked is still alive.
package challenge

import debugging "github.com/letsbuild/letsbuild/solutions/13-debugging"

// An Explainer answers questions about one graph.
type Explainer interface {
	// Why returns a shortest chain of edges that leads from an object in use to
	// obj, in that order, and true. For an object that is itself in use the chain
	// is empty. For one that has leaked it returns no chain, and false.
	Why(obj int) (chain []debugging.Edge, wanted bool)
}
