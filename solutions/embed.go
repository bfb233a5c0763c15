// Package solutions holds the source of the finished chapters, from which the
// starters are generated.
package solutions

import "embed"

// Files is this folder's source. The patterns leave out editors' lock files, and
// default.pgo, which is the one name that ends in "o" and is not Go.
//
//go:embed [a-z]* [0-9]*/[0-9a-z]*.go [0-9]*/[0-9a-z]*[^o]
var Files embed.FS
