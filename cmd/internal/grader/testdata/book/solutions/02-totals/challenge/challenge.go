// Package challenge is worth nothing unless an assignment says so.
package challenge

import totals "github.com/letsbuild/letsbuild/solutions/02-totals"

// Mean returns the mean of a, b and c.
//
//letsbuild:exercise mean
func Mean(a, b, c int) int {
	return totals.Total(a, b, c) / 3
}
