package bench

import "time"

// A stopwatch is exact even where the clock's tick is as long as a sample, as it
// may be on Windows. It starts on a tick, and measures the unused part of the last
// one by how often the clock can be read in it.
type stopwatch struct {
	now     func() time.Time
	perRead float64 // in nanoseconds
}

func newStopwatch(now func() time.Time) stopwatch {
	s := stopwatch{now: now}
	last, _ := s.nextTick()
	for i := range 5 { // the quickest is the one that nothing interrupted
		tick, reads := s.nextTick()
		if perRead := float64(tick.Sub(last)) / float64(reads); i == 0 || perRead < s.perRead {
			s.perRead = perRead
		}
		last = tick
	}
	return s
}

func (s stopwatch) nextTick() (tick time.Time, reads int) {
	start := s.now()
	for tick, reads = start, 1; !tick.After(start); reads++ {
		tick = s.now()
	}
	return tick, reads
}

func (s stopwatch) time(loop func(int), n int) time.Duration {
	start, _ := s.nextTick()
	loop(n)
	end, reads := s.nextTick()
	return end.Sub(start) - time.Duration(float64(reads)*s.perRead)
}
