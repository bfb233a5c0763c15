// Package bounded runs a program built from a learner's code within limits,
// and explains an untimely end in the learner's terms.
package bounded

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/cmd/internal/proctree"
)

// Limits bound one run. A zero field takes its default.
type Limits struct {
	// Time is what one test, or a program with no tests, may spend computing
	// or waiting. Time lost to a busy machine does not count. Default 5 s.
	Time time.Duration
	// Wall is the whole process's deadline, enforced from outside in case the
	// watchdog is silenced. Default 24 times Time, and at least a minute.
	Wall time.Duration
	// Memory is in bytes. Default 512 MB.
	Memory int64
	// Stack is one goroutine's stack in bytes. Default 64 MB.
	Stack int64
}

// OrDefaults returns the limits with zero fields filled in.
func (l Limits) OrDefaults() Limits {
	l.Time = cmp.Or(l.Time, 5*time.Second)
	l.Wall = cmp.Or(l.Wall, max(24*l.Time, time.Minute))
	l.Memory = cmp.Or(l.Memory, 512<<20)
	l.Stack = cmp.Or(l.Stack, 64<<20)
	return l
}

//go:embed watchdog/*.go
var watchdog embed.FS

// Watchdog returns the overlay that makes the packages start the watchdog.
// A program built without it is held only to the Wall limit.
func Watchdog(packages []gobuild.Package) gobuild.Overlay {
	const dir = "go-test-harness/letsbuild-watchdog"
	overlay := gobuild.Overlay{}
	entries, _ := watchdog.ReadDir("watchdog")
	for _, entry := range entries {
		overlay[dir+"/"+entry.Name()], _ = watchdog.ReadFile("watchdog/" + entry.Name())
	}
	for _, pkg := range packages {
		if pkg.Name != "" {
			overlay[pkg.Dir+"/zz_letsbuild_watchdog.go"] = fmt.Appendf(nil,
				"package %s\n\nimport _ %q\n", pkg.Name, gobuild.ModulePath+"/"+dir)
		}
	}
	return overlay
}

// A Sandbox returns a command line that runs argv confined. The program must
// be able to write to the folder scratch, which also holds the program itself,
// and starts in the folder dir, which it need only read. Paths must be the
// same inside as outside, and the environment must be passed on.
type Sandbox func(argv []string, scratch, dir string) []string

// A Process is one run of a program.
type Process struct {
	Argv    []string
	Dir     string
	Scratch string   // a folder for the watchdog's report
	Env     []string // the whole environment
	Limits  Limits
	Sandbox Sandbox // optional
	// Progress optionally names a file whose growth restarts the Time limit.
	Progress string
	// Output gets standard output and standard error, in order.
	Output io.Writer
	// Mute discards standard output, which makes printing much cheaper.
	Mute bool
	// Packages are the learner's, for finding the line at fault.
	Packages []gobuild.Package
}

// An Exit is how a process ended.
type Exit struct {
	Code int
	// Stop explains the end on the assumption that it came too soon. Only the
	// caller can tell whether it did: a learner's code may exit with code 0.
	Stop Stop
}

// Run runs the process to its end. An error means that it could not be
// started, or that ctx was cancelled.
func (p Process) Run(ctx context.Context) (Exit, error) {
	limits := p.Limits.OrDefaults()
	report := filepath.Join(p.Scratch, "stop-report")
	defer func() { _ = os.Remove(report) }()
	argv := p.Argv
	if p.Sandbox != nil {
		argv = p.Sandbox(argv, p.Scratch, p.Dir)
	}
	limited, cancel := context.WithTimeout(ctx, limits.Wall)
	defer cancel()

	cmd := exec.CommandContext(limited, argv[0], argv[1:]...)
	cmd.Dir = p.Dir
	deadlock := min(limits.Time/2, 2500*time.Millisecond)
	cmd.Env = append(append([]string{}, p.Env...),
		fmt.Sprintf("LETSBUILD_LIMITS=%d %d %d %d", limits.Time, deadlock, limits.Memory, limits.Stack),
		"LETSBUILD_STOP_REPORT="+report, "LETSBUILD_PROGRESS="+p.Progress, "GOTRACEBACK=single")
	var last tail
	cmd.Stderr = io.MultiWriter(&last, p.Output)
	if !p.Mute {
		cmd.Stdout = cmd.Stderr
	}
	err := proctree.Run(cmd)
	if ctx.Err() != nil {
		return Exit{}, context.Cause(ctx)
	}
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited && limited.Err() == nil {
		return Exit{}, fmt.Errorf("starting the compiled program: %w", err)
	}

	exit := Exit{Code: cmd.ProcessState.ExitCode()}
	cause, dump, reported := strings.Cut(string(ReadResult(report, 1<<20)), "\n")
	switch {
	case reported && (Cause(cause) == Time || Cause(cause) == Deadlock || Cause(cause) == Memory):
		exit.Stop = limitStop(Cause(cause), dump, limits, p.Packages)
	case limited.Err() != nil:
		exit.Stop = Stop{Cause: Time, Summary: fmt.Sprintf("your code was still running after %v", limits.Wall)}
	default:
		exit.Stop = crashStop(string(last.data), exit.Code, p.Packages)
	}
	return exit, nil
}

// ReadResult returns the first limit bytes of a file that a learner's program
// wrote, or nothing if that is not a plain file: a link could lead out of a
// sandbox, and a pipe would never end.
func ReadResult(name string, limit int64) []byte {
	if info, err := os.Lstat(name); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	data, _ := io.ReadAll(io.LimitReader(file, limit))
	return data
}

// A tail keeps the end of the output, where Go's crash report is.
type tail struct{ data []byte }

func (t *tail) Write(p []byte) (int, error) {
	const keep = 256 << 10
	t.data = append(t.data, p...)
	if len(t.data) > 2*keep {
		t.data = t.data[:copy(t.data, t.data[len(t.data)-keep:])]
	}
	return len(p), nil
}
