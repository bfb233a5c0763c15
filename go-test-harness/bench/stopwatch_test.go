package bench

import (
	"testing"
	"time"
)

func TestACoarseClockStillTimesASampleExactly(t *testing.T) {
	const read = 5 * time.Microsecond
	for _, tick := range []time.Duration{time.Nanosecond, time.Millisecond, 15625 * time.Microsecond} {
		var elapsed time.Duration
		watch := newStopwatch(func() time.Time {
			elapsed += read
			return time.Time{}.Add(elapsed.Truncate(tick))
		})
		for _, want := range []time.Duration{3 * time.Millisecond, 10400 * time.Microsecond, 19 * time.Millisecond} {
			if got := watch.time(func(n int) { elapsed += time.Duration(n) }, int(want)); (got - want).Abs() > 2*read {
				t.Errorf("with a tick of %v, a sample of %v is timed at %v", tick, want, got)
			}
		}
	}
}
