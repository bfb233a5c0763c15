package verdict

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"
)

const loopingFile = "chapters/01-a/a.go"

var loopingCode = Code{loopingFile: []byte("package a\nfunc Loop() {\n\tfor {\n\t\tleft()\n\t\tright()\n\t}\n}\nfunc left() {}\nfunc right() {}\nfunc Other() {}\n")}

const (
	inLeft  = "a.left()\n\t" + loopingFile + ":8\na.Loop()\n\t" + loopingFile + ":4\n"
	inRight = "a.right()\n\t" + loopingFile + ":9\na.Loop()\n\t" + loopingFile + ":5\n"
	inOther = "a.Other()\n\t" + loopingFile + ":10\n"
)

// A pretence is a test that takes so long, and is found at that stack if it is stopped.
type pretence struct {
	takes time.Duration
	stack string
}

// judgePretences also returns the time that the tests would have taken.
func judgePretences(t *testing.T, limits Limits, startUp time.Duration, tests ...pretence) (verdicts []Verdict, spent time.Duration) {
	t.Helper()
	var exercises []Exercise
	byName := map[string]pretence{}
	for i, test := range tests {
		name := fmt.Sprint("T", i)
		exercises, byName[name] = append(exercises, Exercise{fmt.Sprint("1.", i+1), []string{name}}), test
	}
	start := func(_ context.Context, run Run) (records []byte, exit Exit, err error) {
		if startUp > run.Limits.Time {
			return nil, Exit{Code: 3, LimitReport: "time\n"}, nil
		}
		for name := range strings.SplitSeq(strings.Trim(strings.TrimPrefix(run.Args[len(run.Args)-1], "-test.run="), "^()$"), "|") {
			_, _ = fmt.Fprintf(run.Output, "\x16=== RUN   %s\n", name)
			test := byName[name]
			if spent += min(test.takes, run.Limits.Time); test.takes > run.Limits.Time {
				return records, Exit{Code: 3, LimitReport: "time\ngoroutine 7 [runnable]:\n" + test.stack}, nil
			}
			records = fmt.Appendf(records, `{"test": %q, "status": "pass"}`+"\n", name)
		}
		_, _ = fmt.Fprint(run.Output, "\x16PASS\n")
		return records, Exit{}, nil
	}
	report, err := Judge(t.Context(), exercises, limits, loopingCode, start)
	if err != nil {
		t.Fatal(err)
	}
	return report.Verdicts, spent
}

func TestOneLoopCostsTheSameHoweverManyExercisesReachIt(t *testing.T) {
	for _, n := range []int{2, 12, 100} {
		tests := []pretence{{time.Hour, inLeft}}
		for range n - 1 {
			tests = append(tests, pretence{time.Hour, inRight})
		}
		verdicts, spent := judgePretences(t, Limits{Hurry: true}, 0, tests...)
		if spent > 5500*time.Millisecond {
			t.Errorf("%d exercises were given %v, want 5.5s at most", n, spent)
		}
		if last := verdicts[n-1]; last.Cause != Time || !strings.Contains(last.Message, "where exercise 1.1 never finished") {
			t.Errorf("the last of %d is %+v, want it to lead back to 1.1", n, last)
		}
	}
}

func TestAHangSparesSlowTests(t *testing.T) {
	loop := pretence{time.Hour, inLeft}
	for name, c := range map[string]struct {
		hurry   bool
		startUp time.Duration
		slow    pretence
	}{
		"in another function":                 {true, 0, pretence{4 * time.Second, inOther}},
		"in a program that is slow to start":  {true, 2 * time.Second, pretence{}},
		"in the same function, when no hurry": {false, 0, pretence{900 * time.Millisecond, inLeft}},
	} {
		if verdicts, _ := judgePretences(t, Limits{Hurry: c.hurry}, c.startUp, loop, c.slow); verdicts[1].Status != Pass {
			t.Errorf("%s: got %+v, want a pass", name, verdicts[1])
		}
	}
}

func TestASecondLoopIsWaitedForOnce(t *testing.T) {
	other := pretence{time.Hour, inOther}
	verdicts, spent := judgePretences(t, Limits{Hurry: true}, 0, pretence{time.Hour, inLeft}, other, other, other)
	if !strings.Contains(verdicts[1].Message, "after 5s") || !strings.Contains(verdicts[3].Message, "exercise 1.2") || spent > 12*time.Second {
		t.Errorf("got %+v after %v, want the full wait for 1.1 and 1.2 only", verdicts, spent)
	}
}
