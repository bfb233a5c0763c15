// Package bench times two or more designs at one job. A chapter describes its
// comparison, and both "letsbuild bench" and the book's charts run it.
package bench

import (
	"slices"
	"time"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// A Comparison is one job, and the designs that can do it, oldest first.
type Comparison struct {
	Title   string
	Op      string // what is timed, as a phrase: "a retain and a release"
	Designs []Design
}

// A Design sets itself up on an unchecked heap, and returns a function that
// does the job n times.
type Design struct {
	Name  string
	SetUp func(h *heap.Heap, t *thread.Thread) func(n int)
}

// A Result is a comparison, measured.
type Result struct {
	Title   string   `json:"title"`
	Op      string   `json:"op"`
	Timings []Timing `json:"timings"`
}

// A Timing is one design's nanoseconds for each op: the median of the samples,
// and the range of their middle 80%.
type Timing struct {
	Design string  `json:"design"`
	Median float64 `json:"median_ns"`
	Low    float64 `json:"low_ns"`
	High   float64 `json:"high_ns"`
}

// How a comparison is measured.
const (
	Samples    = 31
	SampleTime = 10 * time.Millisecond

	heapSize = 16 << 20
)

// Run measures c. The designs take turns, so that a busy moment slows them all.
func (c Comparison) Run() Result {
	watch := newStopwatch(time.Now)
	loops, sizes := make([]func(int), len(c.Designs)), make([]int, len(c.Designs))
	for i, design := range c.Designs {
		loops[i] = design.SetUp(heap.NewUnchecked(heapSize), thread.New("main"))
		for sizes[i] = 1; watch.time(loops[i], sizes[i]) < SampleTime && sizes[i] < 1<<30; {
			sizes[i] *= 2
		}
	}
	samples := make([][]float64, len(loops))
	for range Samples {
		for i, loop := range loops {
			samples[i] = append(samples[i], float64(watch.time(loop, sizes[i]))/float64(sizes[i]))
		}
	}
	result := Result{Title: c.Title, Op: c.Op}
	for i, design := range c.Designs {
		result.Timings = append(result.Timings, Summarise(design.Name, samples[i]))
	}
	return result
}

// Summarise returns the timing of some samples, to a tenth of a nanosecond.
func Summarise(design string, samples []float64) Timing {
	sorted := slices.Sorted(slices.Values(samples))
	at := func(i int) float64 { return float64(int64(sorted[i]*10+0.5)) / 10 }
	outliers := len(sorted) / 10
	return Timing{design, at(len(sorted) / 2), at(outliers), at(len(sorted) - 1 - outliers)}
}

// Panel draws r as bars with their spread.
func (r Result) Panel(title string) picture.Panel {
	var bars []picture.Bar
	for _, t := range r.Timings {
		bars = append(bars, picture.Bar{Label: t.Design, Value: t.Median, Low: t.Low, High: t.High})
	}
	return picture.BarsPanel(title, "ns", bars...)
}

// Counting is as much of a runtime as [Borrow] needs.
type Counting interface {
	New(t *thread.Thread, class *heap.Class) heap.Addr
	Retain(t *thread.Thread, obj heap.Addr) heap.Addr
	Release(t *thread.Thread, obj heap.Addr)
}

// Borrow returns a design whose op is a retain and a release. Each of so many
// threads does every op, on an object of its own.
func Borrow[R Counting](name string, threads int, newRuntime func(*heap.Heap) R) Design {
	return Design{name, func(h *heap.Heap, t *thread.Thread) func(int) {
		// These objects are too big for two of them to share a cache line.
		rt, class := newRuntime(h), h.Define(heap.Class{Name: "Dog", Fields: 15})
		var rounds int
		bodies := make([]func(*thread.Thread), threads)
		for i := range bodies {
			obj := rt.New(t, class)
			bodies[i] = func(t *thread.Thread) {
				for range rounds {
					rt.Release(t, rt.Retain(t, obj))
				}
			}
		}
		return func(n int) {
			rounds = n
			t.Parallel(bodies...)
		}
	}}
}
