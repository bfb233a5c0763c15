//go:build bench

package arc_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/letsbuild/letsbuild/go-test-harness/bench"
)

// BenchmarkPeer takes turns with GNUstep Foundation at the operations that it has.
func BenchmarkPeer(b *testing.B) {
	const rounds, samples = 2_000_000, 9
	peer := filepath.Join(b.TempDir(), "peer")
	const build = `gcc -std=gnu11 $(gnustep-config --objc-flags) -o "$0" testdata/peer.m $(gnustep-config --base-libs)`
	if said, err := exec.Command("sh", "-c", build, peer).CombinedOutput(); err != nil {
		b.Fatalf("cannot build the peer, which needs Debian's gobjc and libgnustep-base-dev: %v\n%s", err, said)
	}
	fmt.Print("\n| Row | Ours, ns | GNUstep, ns | Ratio |\n|---|---|---|---|\n")
	for _, op := range append(operations(), threadedOperations()...) {
		if op.name == "side" || strings.HasPrefix(op.name, "weak") {
			continue // GCC's runtime has neither
		}
		var ours, theirs []float64
		loop := op.setUp(newRig())
		for range samples {
			start := time.Now()
			loop(rounds)
			ours = append(ours, float64(time.Since(start))/rounds)
			said, err := exec.Command(peer, op.name, strconv.Itoa(rounds)).Output()
			if err != nil {
				b.Fatalf("the peer failed at %s: %v", op.name, err)
			}
			ns, err := strconv.ParseFloat(string(said), 64)
			if err != nil {
				b.Fatal(err)
			}
			theirs = append(theirs, ns)
		}
		our, their := bench.Summarise("", ours).Median, bench.Summarise("", theirs).Median
		fmt.Printf("| `%s` | %.1f | %.1f | %.2f |\n", op.name, our, their, our/their)
	}
	b.ReportMetric(0, "ns/op")
}
