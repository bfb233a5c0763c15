package verdict

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// This is all that a host with no processes, such as a browser, has to supply.
func TestTheTestsAfterAStoppedOneGetANewRun(t *testing.T) {
	var runs []string
	start := func(_ context.Context, run Run) (records []byte, exit Exit, err error) {
		tests := strings.Trim(strings.TrimPrefix(run.Args[len(run.Args)-1], "-test.run="), "^()$")
		runs = append(runs, tests)
		for test := range strings.SplitSeq(tests, "|") {
			_, _ = fmt.Fprintf(run.Output, "\x16=== RUN   %s\n", test)
			if test == "B" {
				return records, Exit{Code: 3, LimitReport: "time\n"}, nil
			}
			records = fmt.Appendf(records, `{"test": %q, "status": "pass"}`+"\n", test)
		}
		_, _ = fmt.Fprint(run.Output, "\x16PASS\n")
		return records, Exit{}, nil
	}
	report, err := Judge(t.Context(), []Exercise{{"1.1", []string{"A"}}, {"1.2", []string{"B", "C"}}, {"1.3", []string{"D"}}}, Limits{}, nil, start)
	if err != nil {
		t.Fatal(err)
	}
	if v := report.Verdicts; v[0].Status != Pass || v[1].Cause != Time || v[2].Status != Pass {
		t.Errorf("got %+v, want only 1.2 to fail, for time", v)
	}
	if want := []string{"A|B|C|D", "D"}; !slices.Equal(runs, want) {
		t.Errorf("the runs were %q, want %q", runs, want)
	}
}
