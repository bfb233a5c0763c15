package workspace

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

// onStep makes the nth step of w's next change call fail, and all later steps too.
func onStep(w *Workspace, n int, fail func() error) {
	w.beforeStep = func() error {
		if n--; n < 0 {
			return fail()
		}
		return nil
	}
}

// The commands run on a workspace that prepare made.
var interruptible = map[string]func(l *learner) (Result, error){
	"adopt":  func(l *learner) (Result, error) { return l.Adopt(l.b, l.exercise("1.1"), false) },
	"borrow": func(l *learner) (Result, error) { return l.Borrow(l.b, l.b.Chapter(1)) },
	"update": func(l *learner) (Result, error) {
		return l.Update(booktest.Load(l.t, booktest.Edit{File: "solutions/01-tally/tally_test.go"},
			booktest.Edit{File: tallySolution, Old: "adds delta", New: "adds"}), release, false)
	},
}

// interruptEachStep checks that wherever a command is cut off, the next run
// finds the workspace wholly as it was or wholly changed, with undo working.
func interruptEachStep(t *testing.T, interrupt func(l *learner, command string, step int) (finished bool)) {
	for command, run := range interruptible {
		t.Run(command, func(t *testing.T) {
			l := newLearner(t)
			l.replace(tallyFile, addStub, myAdd)
			before := l.files()
			l.notes(run(l))
			after := l.files()
			l.undo(0)

			var unchanged, completed int
			for step := 0; !interrupt(l, command, step); step++ {
				for name, text := range l.files() {
					if text != before[name] && text != after[name] {
						t.Errorf("step %d left %s half written", step, name)
					}
				}
				var err error
				l.Workspace, err = Find(l.Root, release)
				booktest.Must(t, err)
				if maps.Equal(l.files(), before) {
					unchanged++
					continue
				}
				completed++
				l.wantFiles(after)
				l.undo(0)
				l.wantFiles(before)
			}
			l.wantFiles(after)
			if unchanged == 0 || completed == 0 {
				t.Errorf("%d steps came before the commit and %d after, want some of each", unchanged, completed)
			}
		})
	}
}

func TestKillAtEachStep(t *testing.T) {
	if root := os.Getenv("VICTIM_ROOT"); root != "" {
		w, err := Find(root, release)
		booktest.Must(t, err)
		step, _ := strconv.Atoi(os.Getenv("VICTIM_STEP"))
		onStep(w, step, func() error {
			self, _ := os.FindProcess(os.Getpid())
			fmt.Print("killed")
			_ = self.Kill()
			select {}
		})
		l := &learner{w, t, booktest.Load(t)}
		l.notes(interruptible[os.Getenv("VICTIM_COMMAND")](l))
		return
	}
	interruptEachStep(t, func(l *learner, command string, step int) bool {
		victim := exec.Command(os.Args[0], "-test.run=^TestKillAtEachStep$")
		victim.Env = append(os.Environ(), "VICTIM_ROOT="+l.Root, "VICTIM_COMMAND="+command, fmt.Sprint("VICTIM_STEP=", step))
		output, err := victim.CombinedOutput()
		if err != nil && string(output) != "killed" {
			l.t.Fatalf("%v: %s", err, output)
		}
		return err == nil
	})
}

func TestFullDiskAtEachStep(t *testing.T) {
	interruptEachStep(t, func(l *learner, command string, step int) bool {
		onStep(l.Workspace, step, func() error { return syscall.ENOSPC })
		_, err := interruptible[command](l)
		if err != nil && (!errors.Is(err, syscall.ENOSPC) || l.exists(stagingDir)) {
			l.t.Errorf("step %d: got %v, want the cause named and the space given back", step, err)
		}
		return err == nil
	})
}

func TestInitCanBeRepeatedAfterStoppingAtAnyStep(t *testing.T) {
	whole := newLearner(t)
	want := whole.files()
	// Each file is staged and then installed, and one is much like the next.
	for _, step := range []int{0, 1, len(want), len(want) + 1, len(want) + 2, len(want) + 9, 2*len(want) + 1, 2*len(want) + 2} {
		l := &learner{&Workspace{Root: filepath.Join(t.TempDir(), "new")}, t, whole.b}
		onStep(l.Workspace, step, func() error { return syscall.ENOSPC })
		wantError(t, l.create(l.b, Options{Release: release}), syscall.ENOSPC.Error())
		_, err := Create(l.Root, l.b, Options{Release: release})
		booktest.Must(t, err)
		l.wantFiles(want)
	}
}

func TestEditMadeAfterAKillIsNotOverwritten(t *testing.T) {
	l := newLearner(t)
	l.beforeStep = func() error {
		if l.interrupted() {
			return syscall.EIO
		}
		return nil
	}
	_, err := l.Adopt(l.b, l.exercise("1.1"), false)
	wantError(t, err, "the next command will finish it")
	l.replace(tallyFile, addStub, myAdd)
	_, err = Find(l.Root, release)
	booktest.Must(t, err)
	booktest.Contains(t, l.read(tallyFile), myAdd)
}

func TestTwoRunnersAtOnceBothTakeEffect(t *testing.T) {
	l := newLearner(t)
	// The first waits, with its plan made, until the second has begun.
	planned, begun := make(chan struct{}), make(chan struct{})
	pause := sync.OnceFunc(func() { close(planned); <-begun })
	l.beforeStep = func() error { pause(); return nil }
	second := make(chan error)
	go func() {
		<-planned
		other, err := Find(l.Root, release)
		close(begun)
		if err == nil {
			_, err = other.Adopt(l.b, l.b.Exercises()[1], false)
		}
		second <- err
	}()
	l.notes(l.Adopt(l.b, l.exercise("1.1"), false))
	booktest.Must(t, <-second)
	booktest.Lacks(t, l.read(tallyFile), addStub, labelStub)
	if backups, err := l.Backups(); err != nil || len(backups) != 2 {
		t.Errorf("got %d backups (%v), want one from each", len(backups), err)
	}
}
