package thread

import (
	"runtime"
	"slices"
)

// A thread must give way after so many steps in a row, or so many yields. That
// ends loops that change something on every round.
const longTurn, mostYields = 150, 4

// Such a loop, if it never yields, can be preempted anywhere in a long turn, and
// so has more schedules than can be run. The search then falls back on short turns.
const shortTurn = 6

// A spinDetector notices that a thread has come back to the same line to find
// everything as it left it. Such a thread will do the same again, so it need
// not run until another thread writes. Without this, a spin loop would give
// the search endless schedules.
type spinDetector struct {
	turn     int // the most steps in a row
	seen     []uint64
	repeats  []repeat
	yields   int
	spinning bool
	state    uint64 // of shared memory, when the thread was found spinning
}

type repeat struct {
	situation uint64
	stack     [24]uintptr
}

// observe notes a step. situation stands for the place touched and the state.
func (d *spinDetector) observe(situation, state uint64) {
	if d.spinning {
		d.state = state
		return
	}
	if d.isLong() {
		d.reset()
	}
	// Stacks are slow to take, so the first visit goes without one.
	if slices.Contains(d.seen, situation) {
		visit := repeat{situation: situation}
		runtime.Callers(2, visit.stack[:])
		d.spinning, d.state = slices.Contains(d.repeats, visit), state
		d.repeats = append(d.repeats, visit)
	}
	d.seen = append(d.seen, situation)
}

func (d *spinDetector) waiting(state uint64) bool { return d.spinning && d.state == state }

// gaveWay reports whether the thread's turn is over, through spinning or length.
func (d *spinDetector) gaveWay(state uint64) bool {
	return d.waiting(state) || d.isLong()
}

func (d *spinDetector) isLong() bool { return len(d.seen) >= d.turn || d.yields >= mostYields }

func (d *spinDetector) reset() {
	*d = spinDetector{turn: d.turn, seen: d.seen[:0], repeats: d.repeats[:0]}
}
