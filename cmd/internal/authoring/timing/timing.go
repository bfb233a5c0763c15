// Package timing measures the solutions for the book's charts.
package timing

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"runtime"

	"github.com/letsbuild/letsbuild/go-test-harness/bench"
	"github.com/letsbuild/letsbuild/solutions/catalog"
)

// Solutions measures every comparison on the solutions.
func Solutions(ctx context.Context) (catalog.Measurements, error) {
	measured := catalog.Measurements{
		Machine: fmt.Sprintf("%s, %d cores, %s/%s, %s", processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version()),
		Method: fmt.Sprintf("On the unchecked heap, the designs take turns at %d samples of %v or more. Each figure is the median, with the range of the middle 80%%.",
			bench.Samples, bench.SampleTime),
		Results: map[int]bench.Result{},
	}
	for number, comparison := range catalog.Comparisons() {
		if err := ctx.Err(); err != nil {
			return measured, err
		}
		measured.Results[number] = comparison.Run()
	}
	return measured, nil
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return "an unnamed processor"
}
