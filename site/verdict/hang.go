package verdict

import (
	"fmt"
	"slices"
	"time"
)

// A hang is a stop that took the full time to be sure of. Later exercises call
// the same function, and waiting as long for each would add up.
type hang struct {
	Stop
	exercise string
	loops    []Frame
	later    int // how many exercises come after it
}

func (s *session) noteHang(test string, stop Stop) {
	i := slices.IndexFunc(s.exercises, func(e Exercise) bool { return slices.Contains(e.Tests, test) })
	s.hangs = append(s.hangs, hang{stop, s.exercises[i].ID, loopsAround(stop.Frames, s.code), len(s.exercises) - 1 - i})
}

// allowances returns the time limits to give a test in turn, until it ends or is
// caught in a known hang. The last is the full limit.
func (s *session) allowances() (times []time.Duration) {
	if len(s.hangs) > 0 {
		first, most := s.limits.Time/5, s.limits.Time/5
		if s.limits.Hurry {
			first = s.limits.Time / 10 / time.Duration(max(1, s.hangs[0].later))
		}
		for next := first; 0 < next && next <= most; next *= 4 {
			times = append(times, next)
		}
	}
	return append(times, s.limits.Time)
}

// hangLike returns the known hang that stop repeats, or nil. A loop is caught
// now in its own body, now in one helper and now in another.
func (s *session) hangLike(stop Stop) *hang {
	within := func(inner, outer Stop) bool {
		return len(outer.Frames) > 0 && slices.ContainsFunc(inner.Frames, func(f Frame) bool {
			return f.File == outer.Frames[0].File && f.Function == outer.Frames[0].Function
		})
	}
	loops := loopsAround(stop.Frames, s.code)
	for i, h := range s.hangs {
		if within(h.Stop, stop) || within(stop, h.Stop) || slices.ContainsFunc(h.loops, func(l Frame) bool { return slices.Contains(loops, l) }) {
			return &s.hangs[i]
		}
	}
	return nil
}

// again explains a stop that was cut short for being like h.
func (h *hang) again(stop Stop) Stop {
	stop.Cause = h.Cause
	stop.Summary = fmt.Sprintf("your code was stopped early, in the function where exercise %s never finished", h.exercise)
	stop.Advice = fmt.Sprintf("Mend %s first. This exercise may have nothing else wrong with it.", h.exercise)
	return stop
}
