package thread

import "github.com/letsbuild/letsbuild/go-test-harness/runtrace"

// How far the search goes.
const (
	// Most races need one preemption and nearly all need at most two.
	defaultPreemptions = 2
	maxSchedules       = 100_000
	// A loop that changes something on every round has endless schedules, all long.
	maxStepsInAll = 500_000
	// After a failure, this many more schedules are tried for a shorter one.
	shorteningSchedules = 500
)

// A Result is what a search found.
type Result struct {
	// Schedules is how many different orders were run.
	Schedules int
	// Complete reports that every order within the bound was run. If there were
	// too many, it is of a second search, in which a thread gives way every few steps.
	Complete bool
	// Failure is the shortest failing schedule found, or nil.
	Failure *Failure
}

// Explore runs program once for each order in which the threads that it starts
// with [Thread.Parallel] could take their steps, with up to two preemptions: a
// preemption is a switch away from a thread that could have gone on. A panic
// on any thread, a deadlock or a loop that cannot end is a failure.
//
// The program must make all of its state afresh, and behave the same whenever
// its threads take the same order.
func Explore(program func(main *Thread)) Result {
	return ExploreUpTo(defaultPreemptions, program)
}

// ExploreUpTo is [Explore] with another bound on preemptions.
func ExploreUpTo(preemptions int, program func(main *Thread)) Result {
	defer runtrace.Suspend()()
	return unlessStuck(func(d *stuckDetector) Result {
		var result Result
		// Low bounds go first, since their failures are the easiest to read.
		for bound, turn := 0, longTurn; bound <= preemptions && result.Failure == nil; bound++ {
			result = search(program, bound, turn, d)
			if result.Failure == nil && !result.Complete && turn == longTurn {
				turn = shortTurn
				result = search(program, bound, turn, d)
			}
		}
		return result
	})
}

// search tries the schedules with at most bound preemptions, depth first.
func search(program func(*Thread), bound, turn int, d *stuckDetector) Result {
	var (
		result   Result
		shortest *run
		path     []decision
		steps    int
	)
	for limit := maxSchedules; result.Schedules < limit && steps < maxStepsInAll && !result.Complete; {
		r := &run{path: path, preemptionsLeft: bound, turn: turn, detector: d}
		r.execute(program)
		result.Schedules, steps = result.Schedules+1, steps+r.steps
		if r.failure != nil && shortest == nil {
			limit = result.Schedules + shorteningSchedules
			if r.endless {
				limit = result.Schedules + shorteningSchedules/50 // each of these runs is long
			}
		}
		if r.failure != nil && (shortest == nil || r.steps < shortest.steps) {
			shortest = r
		}
		path = nextPath(r.path[:r.depth])
		result.Complete = path == nil
	}
	if shortest != nil {
		// Finding each step's line is slow, so only this replay does it.
		replay := &run{path: shortest.path, preemptionsLeft: bound, turn: turn, detector: d, recording: true}
		replay.execute(program)
		if replay.failure == nil {
			replay = shortest
		}
		result.Failure = replay.report()
		result.Failure.Order = orderOf(bound, turn, shortest.path[:shortest.depth])
	}
	return result
}

// A decision is a point at which more than one thread could have gone next.
type decision struct{ taken, options int }

// nextPath returns the path after this one, or nil after the last.
func nextPath(path []decision) []decision {
	for i := len(path) - 1; i >= 0; i-- {
		if d := path[i]; d.taken+1 < d.options {
			return append(path[:i:i], decision{d.taken + 1, d.options})
		}
	}
	return nil
}
