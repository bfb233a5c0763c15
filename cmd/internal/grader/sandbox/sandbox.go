// Package sandbox finds the best confinement for students' code that works on
// this machine. It tries each, since one that is installed may be forbidden.
package sandbox

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A Sandbox confines test programs. The zero value confines nothing.
type Sandbox struct {
	// Description says what is and is not protected, for the instructor.
	Description string

	bubblewrap string
	dropRoot   []string
	limits     []string
}

// These back up the test's own limiter, which hostile code could silence.
// The memory leaves room for the grader within Gradescope's 768 MB.
const (
	maxMemory      = 640 << 20
	maxFileSize    = 128 << 20
	maxCompilerCPU = 60 // seconds
)

const nobody = 65534

var isolation = []string{"--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL", "--dev-bind", "/dev/null", "/dev/null"}

// Probe returns the strongest sandbox that works here.
func Probe(ctx context.Context) Sandbox {
	const none = "none (%s): students' code can use the network and read and write all that you can"
	if runtime.GOOS != "linux" {
		return Sandbox{Description: fmt.Sprintf(none, "bubblewrap needs Linux")}
	}
	var s Sandbox
	s.limits, _ = try(ctx, "prlimit", fmt.Sprint("--data=", maxMemory), fmt.Sprint("--fsize=", maxFileSize), "--core=0")
	argv, why := try(ctx, "bwrap", slices.Concat([]string{"--ro-bind", "/", "/"}, isolation)...)
	if argv != nil {
		s.bubblewrap = argv[0]
		s.Description = "bubblewrap: no network, and no sight of other submissions, the results or your files"
		return s
	}
	if os.Geteuid() == 0 {
		s.dropRoot, _ = try(ctx, "setpriv", fmt.Sprint("--reuid=", nobody), fmt.Sprint("--regid=", nobody), "--clear-groups", "--no-new-privs")
	}
	s.Description = fmt.Sprintf(none, why)
	if s.dropRoot != nil {
		s.Description = fmt.Sprintf(`the user "nobody" (%s): students' code can use the network and read what any user can`, why)
	}
	return s
}

// try returns the command line of a wrapper if it can run a program, or else why not.
func try(ctx context.Context, name string, args ...string) (argv []string, why string) {
	path, err := exec.LookPath(name)
	if err != nil {
		return nil, name + " is not installed"
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	if output, err := exec.CommandContext(ctx, path, slices.Concat(args, []string{"true"})...).CombinedOutput(); err != nil {
		return nil, strings.TrimSpace(fmt.Sprintf("%s does not work here: %v %s", name, err, output))
	}
	return append([]string{path}, args...), ""
}

// Wrap returns a command line that runs argv in dir, able to write to scratch.
func (s Sandbox) Wrap(argv []string, scratch, dir string) []string {
	switch {
	case s.bubblewrap != "":
		// A test program is static, so it needs no system folder at all.
		argv = slices.Concat([]string{s.bubblewrap}, isolation, []string{
			"--ro-bind", dir, dir, "--bind", scratch, scratch, "--remount-ro", "/", "--chdir", dir, "--setenv", "TMPDIR", scratch,
		}, argv)
	case s.dropRoot != nil:
		// If these fail, so does the reference, before anyone is graded.
		_, _ = os.Lchown(scratch, nobody, nobody), os.Lchown(argv[0], nobody, nobody)
		argv = slices.Concat(s.dropRoot, argv)
	}
	return slices.Concat(s.limits, argv)
}

// BuildFlag returns a word for GOFLAGS that limits the compiler and the
// linker, which a few lines of Go can keep busy for ever. It may be empty.
func (s Sandbox) BuildFlag() string {
	if s.limits == nil {
		return ""
	}
	return fmt.Sprintf("'-toolexec=prlimit %s --cpu=%d'", strings.Join(s.limits[1:], " "), maxCompilerCPU)
}
