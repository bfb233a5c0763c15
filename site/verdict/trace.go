package verdict

import "github.com/letsbuild/letsbuild/go-test-harness/runtrace"

// ReadTrace returns the trace that goes with v, from what its tests wrote to the
// file that [runtrace.Variable] names. It returns nil if they wrote none.
func ReadTrace(data []byte, v Verdict) *runtrace.Trace {
	run := runtrace.Read(data)
	switch {
	case run == nil:
	case !run.Finished:
		run.Failure, run.Gap = v.Message, "The run never ended, so these are only its first steps."
	case run.Failure == "" && v.Status == Fail:
		run.Gap = "This run passed, though the last check failed: the failure depends on luck, such as the timing of real threads."
	}
	return run
}
