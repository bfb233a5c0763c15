package verdict

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Frame is a line of a learner's code.
type Frame struct {
	File     string // a slash path from the module's root
	Line     int
	Function string
	Waiting  string // in a deadlock: for what
}

const maxFrames = 4

type goroutine struct {
	status string
	frames []Frame // only the learner's, each once
	// spinning means that it was running the first frame itself, not a callee.
	spinning bool
}

var (
	goroutineHeader = regexp.MustCompile(`^goroutine \d+ [^\[]*\[([^\]]*)\]`)
	chapterLine     = regexp.MustCompile(`^\t(?:.*/)?(chapters/\d\d-[^/]+/.+\.go):(\d+)`)
	// noise is what a traceback adds to "Type.Method".
	noise = regexp.MustCompile(`\([^()]*\)$|\[\.\.\.\]|\.\d+\([^()]*\)$|[()*]`)
)

// parseGoroutines reads a traceback, keeping the goroutines in a learner's code.
func parseGoroutines(dump string) []goroutine {
	var all []goroutine
	call, depth := "", 0
	for line := range strings.Lines(dump) {
		line = strings.TrimRight(line, "\r\n")
		if header := goroutineHeader.FindStringSubmatch(line); header != nil {
			all, depth = append(all, goroutine{status: header[1]}), 0
		} else if strings.HasPrefix(line, "\t") && !strings.HasPrefix(call, "runtime.asyncPreempt") {
			depth++
		}
		at := chapterLine.FindStringSubmatch(line)
		if at != nil && all != nil && !strings.HasSuffix(at[1], "_test.go") && !strings.HasSuffix(at[1], "/zz_generated.go") && !strings.HasPrefix(call, "created by") {
			number, _ := strconv.Atoi(at[2])
			_, function, _ := strings.Cut(call[strings.LastIndex(call, "/")+1:], ".")
			frame := Frame{File: Printable(at[1], 200), Line: number, Function: Printable(noise.ReplaceAllString(function, ""), 200)}
			if g := &all[len(all)-1]; !slices.Contains(g.frames, frame) {
				g.frames, g.spinning = append(g.frames, frame), g.spinning || depth == 1
			}
		}
		call = line
	}
	return slices.DeleteFunc(all, func(g goroutine) bool { return g.frames == nil })
}

// busyFrames returns the stack of the goroutine most likely to be at fault.
func busyFrames(goroutines []goroutine) []Frame { return busiest(goroutines).frames }

func busiest(goroutines []goroutine) goroutine {
	if len(goroutines) == 0 {
		return goroutine{}
	}
	i := slices.IndexFunc(goroutines, func(g goroutine) bool { return waitingFor(g.status) == "" })
	g := goroutines[max(i, 0)]
	g.frames = g.frames[:min(len(g.frames), maxFrames)]
	return g
}

// waitingFrames returns where each blocked goroutine stands, and, if they all
// stand in one place, how the first got there.
func waitingFrames(goroutines []goroutine) []Frame {
	var frames []Frame
	for _, g := range goroutines {
		frame := g.frames[0]
		frame.Waiting = waitingFor(g.status)
		if !slices.Contains(frames, frame) {
			frames = append(frames, frame)
		}
	}
	if len(frames) == 1 {
		frames = append(frames, goroutines[0].frames[1:]...)
	}
	return frames[:min(len(frames), maxFrames)]
}

func waitingFor(status string) string {
	switch {
	case strings.Contains(status, "Mutex"):
		return "a lock"
	case strings.HasPrefix(status, "chan "), strings.HasPrefix(status, "select"):
		return "a channel"
	case strings.HasPrefix(status, "sync."), strings.HasPrefix(status, "semacquire"), strings.HasPrefix(status, "coroutine"):
		return "another thread"
	}
	return ""
}
