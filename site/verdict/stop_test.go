package verdict

import (
	"strings"
	"testing"
	"time"
)

// stack spells one goroutine as Go does. Its lines are calls and places, in turns.
func stack(status string, lines ...string) string {
	text := "goroutine 7 [" + status + "]:\n"
	for i := 0; i < len(lines); i += 2 {
		text += strings.ReplaceAll(lines[i], "PKG", "example.com/m/chapters/03-table") + "\n\t" + lines[i+1] + " +0x1d\n"
	}
	return text + "\n"
}

func TestAStackIsReadAsTheLearnersLines(t *testing.T) {
	const (
		file  = "chapters/03-table/table.go"
		at    = "/home/ada/ws/" + file + ":"
		other = "/usr/lib/go/src/sync/mutex.go:46"
	)
	for name, c := range map[string]struct{ dump, want string }{
		"a method":         {stack("running", "PKG.(*Table).Get(0xc000, {0x1, 0x2})", at+"12"), file + ":12  in Table.Get"},
		"a generic method": {stack("running", "PKG.(*Map[...]).find(...)", at+"3"), file + ":3  in Map.find"},
		"a closure":        {stack("running", "PKG.Each.func1()", at+"4"), file + ":4  in Each.func1"},
		"init":             {stack("running, locked to thread", "PKG.init.0()", at+"5"), file + ":5  in init"},
		"Windows":          {strings.ReplaceAll(stack("running", "PKG.Get()", "C:/My Work/"+file+":6"), "\n", "\r\n"), file + ":6  in Get"},
		"a trimmed path":   {stack("running", "PKG.Get()", "example.com/m/"+file+":7"), file + ":7  in Get"},
		"a workspace in a folder named like a chapter": {
			stack("running", "PKG.Get()", "/chapters/01-x/ws/"+file+":8"), file + ":8  in Get",
		},
		"a package of the learner's own": {
			stack("running", "PKG/dbg.Log()", "/ws/chapters/03-table/dbg/log.go:9"), "chapters/03-table/dbg/log.go:9  in Log",
		},
		"tests, the library and the go statement are left out": {
			stack("running", "sync.f()", other, "PKG.Get()", at+"1", "PKG_test.Test()", "/ws/chapters/03-table/t_test.go:2", "created by PKG.Start in goroutine 1", at+"3"),
			file + ":1  in Get",
		},
		"a repeated frame stands once": {
			stack("running", "PKG.a()", at+"1", "PKG.b()", at+"2", "PKG.a()", at+"1"), file + ":1  in a\n  " + file + ":2  in b",
		},
		"the goroutine that runs is preferred": {
			stack("chan receive", "PKG.wait()", at+"1") + stack("runnable", "PKG.spin()", at+"2"), file + ":2  in spin",
		},
		"a stack with no header": {"PKG.Get()\n\t" + at + "1\n", ""},
		"cut short":              {"goroutine 7 [running]:\nPKG.Get(", ""},
	} {
		stop := Stop{Frames: busyFrames(parseGoroutines(c.dump))}
		if got := strings.TrimSpace(stop.String()); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAnEndIsExplained(t *testing.T) {
	const file = "chapters/03-table/table.go"
	code := Code{file: []byte("package table\n\nfunc spin() {\n\tfor {\n\t}\n}\n\nfunc leave() { os.Exit(4) }\n")}
	in := func(status, function, line string) string {
		return stack(status, "PKG."+function+"()", "/ws/"+file+":"+line)
	}
	for name, c := range map[string]struct {
		exit  Exit
		cause Cause
		says  string
	}{
		"an idle loop's stray line": {Exit{LimitReport: "time\n" + in("runnable", "spin", "3")}, Time, file + ":4  in spin"},
		"a loop in a race": {
			Exit{LimitReport: "time\n" + in("runnable", "spin", "3") + "goroutine 9 [select]:\nharness/thread.unlessStuck(0x1)\n"},
			Time, "it must wait on a thread.Word",
		},
		"each waiter": {
			Exit{LimitReport: "deadlock\n" + in("sync.Mutex.Lock, 2 minutes", "a", "1") + in("chan send", "b", "2")},
			Deadlock, "in a, waiting for a lock\n  " + file + ":2  in b, waiting for a channel",
		},
		"memory":             {Exit{LimitReport: "memory\n"}, Memory, "more than 512 MB"},
		"a silenced limiter": {Exit{Code: -1, TimedOut: true}, Time, "after 1m0s"},
		"the last panic counts": {
			Exit{Code: 2, LastOutput: "panic: only a print\npanic: oops [recovered, repanicked]\n\n" + in("running", "a", "1")},
			Crash, "panic: oops\n\n  " + file + ":1  in a",
		},
		"a printed panic":   {Exit{LastOutput: "panic: x\n\n" + in("running", "a", "1")}, Exited, "exit code 0"},
		"a stack overflow":  {Exit{Code: 2, LastOutput: "fatal error: stack overflow\n\nruntime stack:\n" + in("running", "a", "1")}, Recursion, "in a"},
		"a shared map":      {Exit{Code: 2, LastOutput: "fatal error: concurrent map writes\n\n" + in("running", "a", "1")}, Crash, "one Go map"},
		"an exit":           {Exit{Code: 4}, Exited, file + ":8  in leave"},
		"killed":            {Exit{Code: -1}, Crash, "the system killed"},
		"an invented cause": {Exit{Code: 4, LimitReport: "\x1b[2J\n"}, Exited, "exit code 4"},
	} {
		if stop := c.exit.Explain(Limits{Time: time.Second}, code); stop.Cause != c.cause || !strings.Contains(stop.String(), c.says) {
			t.Errorf("%s: got %s, %q; want %s, %q", name, stop.Cause, stop, c.cause, c.says)
		}
	}
}
