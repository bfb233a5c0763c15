package limiter

import (
	"runtime"
	"time"
)

//go:wasmimport wasi_snapshot_preview1 clock_time_get
//go:noescape
func clockTimeGet(clock uint32, precision uint64, nanoseconds *uint64) uint32

func cpuTime() time.Duration {
	const processClock = 2
	var nanoseconds uint64
	clockTimeGet(processClock, 0, &nanoseconds)
	return time.Duration(nanoseconds)
}

var ticks uint8

// Tick gives way now and then. In WebAssembly nothing preempts a goroutine, so
// without it a loop would starve the watch. Giving way also empties the
// engine's own stack, which is too small for a deep recursion.
func Tick() {
	if ticks++; ticks == 0 {
		runtime.Gosched()
	}
}
