// Package limiter ends a program that loops, deadlocks or fills memory, and
// writes down where every goroutine was. It works from the inside because
// only there are CPU time, memory and stacks to be had on every system.
//
// No program imports it by hand. Package edition lays these files over a
// workspace and has each chapter import them, so that the watch starts before
// any of a learner's init functions. It may use only the standard library.
package limiter

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	tick = 20 * time.Millisecond
	// window is how often a quiet program's goroutines are looked at.
	window = 200 * time.Millisecond
)

type watch struct {
	time, deadlock time.Duration
	memory         uint64
	progress       string // a file whose growth restarts the clock
	report         string
}

func init() {
	w := watch{progress: os.Getenv("LETSBUILD_PROGRESS"), report: os.Getenv("LETSBUILD_STOP_REPORT")}
	var stack int
	if _, err := fmt.Sscan(os.Getenv("LETSBUILD_LIMITS"), &w.time, &w.deadlock, &w.memory, &stack); err != nil {
		return
	}
	debug.SetMaxStack(stack)
	go func() {
		for {
			w.untilProgress()
		}
	}()
}

// untilProgress returns when the progress file grows, unless a limit is passed
// first. It charges the program for computing and for waiting, but not for
// time in which a busy machine did not let it run.
func (w watch) untilProgress() {
	size, start, startCPU := fileSize(w.progress), time.Now(), cpuTime()
	windowStart, windowCPU := start, startCPU
	var waited, blocked time.Duration
	for {
		time.Sleep(tick)
		if memoryInUse() > w.memory {
			w.stop("memory")
		}
		if fileSize(w.progress) != size {
			return
		}
		cpu := cpuTime()
		// Several cores spend CPU time faster than the clock runs.
		if min(time.Since(start), cpu-startCPU+waited) > w.time {
			w.stop("time")
		}
		if time.Since(windowStart) < window {
			continue
		}
		state := working
		if cpu-windowCPU < window/2 {
			state = stateOf(stacks())
		}
		if state != working {
			waited += window
		}
		if blocked += window; state != stuck {
			blocked = 0
		}
		if blocked >= w.deadlock {
			w.stop("deadlock")
		}
		windowStart, windowCPU = time.Now(), cpu
	}
}

type state int

const (
	stuck    state = iota // every goroutine waits for another
	sleeping              // one waits for the clock or the system
	working               // one could run
)

func stateOf(dump []byte) state {
	result := stuck
	for _, goroutine := range bytes.Split(dump, []byte("\n\ngoroutine "))[1:] { // the first is the limiter
		_, status, _ := bytes.Cut(goroutine, []byte("["))
		is := func(prefix string) bool { return bytes.HasPrefix(status, []byte(prefix)) }
		switch {
		case is("chan "), is("select"), is("sync."), is("semacquire"), is("coroutine"):
		case is("sleep"), is("syscall"), is("IO wait"):
			result = sleeping
		default:
			return working
		}
	}
	return result
}

func (w watch) stop(cause string) {
	_ = os.WriteFile(w.report, append([]byte(cause+"\n"), stacks()...), 0o600)
	os.Exit(3)
}

func stacks() []byte {
	buffer := make([]byte, 256<<10)
	return buffer[:runtime.Stack(buffer, true)]
}

func memoryInUse() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

func fileSize(name string) int64 {
	info, err := os.Stat(name)
	if err != nil {
		return 0
	}
	return info.Size()
}
