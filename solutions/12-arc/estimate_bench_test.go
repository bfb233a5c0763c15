//go:build bench

package arc_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
)

// yardstick is the commit that was timed in turns with objc4-951.1.
const yardstick = "441a8d1"

// yardstickOverObjc4 is its median time over objc4's in that run. The figures
// hold only while each operation does the same work as it did then.
var yardstickOverObjc4 = map[string]float64{
	"inline": 1.45, "side": 1.04, "alloc": 1.00, "autorelease": 2.0, "push-pop": 2.25,
	"weak-store": 1.53, "weak-load": 1.05, "weak-dealloc": 1.98, "threads-apart": 1.53, "threads-shared": 0.54,
}

// BenchmarkEstimate prints a Markdown table of our times over objc4's. It has no
// objc4 to run, so today's code takes turns with the yardstick.
func BenchmarkEstimate(b *testing.B) {
	const turns = 25
	dir := b.TempDir()
	output(b, "../..", "git", "archive", "-o", filepath.Join(dir, "source.tar"), yardstick)
	output(b, dir, "tar", "-xf", "source.tar")
	build := func(name, in, profile string) string {
		program := filepath.Join(dir, name+".test")
		output(b, in, "go", "test", "-c", "-trimpath", "-vet=off", "-pgo="+profile, "-o", program)
		return program
	}
	programs := []string{
		build("yardstick", filepath.Join(dir, "solutions", "12-arc"), "off"),
		build("plain", ".", "off"),
		build("profiled", ".", "default.pgo"),
	}

	fmt.Printf("\n| Row | %s, measured | Today, no profile | Today, with the profile | With the profile, ns |\n|---|---|---|---|---|\n", yardstick)
	ops, products := append(operations(), threadedOperations()...), []float64{1, 1, 1}
	for _, op := range ops {
		ns, ratios := make([][]float64, len(programs)), make([][]float64, len(programs))
		for turn := range turns {
			for i := range programs {
				next := (turn + i) % len(programs) // so that none is always first
				ns[next] = append(ns[next], timeRow(b, programs[next], op.name))
			}
			for i := range programs {
				ratios[i] = append(ratios[i], ns[i][turn]/ns[0][turn])
			}
		}
		fmt.Printf("| `%s` |", op.name)
		for i := range programs {
			estimate := median(ratios[i]) * yardstickOverObjc4[op.name]
			products[i] *= estimate
			fmt.Printf(" %.2f |", estimate)
		}
		fmt.Printf(" %.0f |\n", median(ns[len(programs)-1]))
	}
	fmt.Print("| Geometric mean |")
	for _, product := range products {
		fmt.Printf(" **%.2f** |", math.Pow(product, 1/float64(len(ops))))
	}
	fmt.Print(" |\n\n")
	b.ReportMetric(0, "ns/op")
}

var nsPerOp = regexp.MustCompile(`([\d.]+) ns/op`)

func timeRow(b *testing.B, program, row string) float64 {
	said := output(b, ".", program, "-test.run=^$", "-test.bench=Runtime/^"+row+"$", "-test.benchtime=500000x")
	match := nsPerOp.FindStringSubmatch(said)
	if match == nil {
		b.Fatalf("%s has no row %s:\n%s", program, row, said)
	}
	ns, err := strconv.ParseFloat(match[1], 64)
	if err != nil {
		b.Fatal(err)
	}
	return ns
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }

func output(b *testing.B, dir, name string, args ...string) string {
	cmd := exec.CommandContext(b.Context(), name, args...)
	cmd.Dir = dir
	said, err := cmd.CombinedOutput()
	if err != nil {
		b.Fatalf("%s: %v\n%s", cmd, err, said)
	}
	return string(said)
}
