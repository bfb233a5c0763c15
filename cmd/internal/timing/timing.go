// Package timing runs a chapter's comparison on a learner's code, and measures
// the solutions for the book's charts.
package timing

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/driver"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/go-test-harness/bench"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/verdict"
	"github.com/letsbuild/letsbuild/solutions/catalog"
)

const mainSource = `package main

import (
	"encoding/json"
	"errors"
	"os"

	"%[1]s/go-test-harness/exercise"
	"%[1]s/go-test-harness/thread"
	chapter "%[1]s/%[2]s"
)

func main() {
	outcome := map[string]any{}
	if cause := thread.Catch(func() { outcome["Result"] = chapter.Comparison().Run() }); cause != nil {
		outcome["Stub"], _ = errors.AsType[exercise.NotWritten](cause)
		outcome["Failure"] = cause.Error()
	}
	data, _ := json.Marshal(outcome)
	if err := os.WriteFile(%[3]q, data, 0o600); err != nil {
		panic(err)
	}
}
`

// An Outcome is how a learner's comparison ended.
type Outcome struct {
	Result  bench.Result
	Failure string // why there is no result
	Stub    string // the unwritten exercise that was reached, if that is why
	Prints  string // the start of what the code printed
}

// Learner runs the comparison of the module's chapter c. If the code is at
// fault, the error is a [*gobuild.Error] or a [*driver.Stopped].
func Learner(ctx context.Context, module gobuild.Module, c *book.Chapter) (outcome Outcome, err error) {
	program, err := driver.Build(ctx, module, map[string][]byte{
		"main.go": fmt.Appendf(nil, mainSource, book.Module, c.Dir(), driver.ResultFile),
	})
	if err != nil {
		return outcome, err
	}
	defer program.Close()
	run, err := program.Run(ctx, verdict.Limits{Time: 15 * time.Second})
	if err == nil {
		err = json.Unmarshal(run.Result, &outcome)
	}
	outcome.Prints, outcome.Failure = run.Prints, verdict.Printable(outcome.Failure, 4000)
	return outcome, err
}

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
