package runner

import (
	"maps"
	"sync"
	"time"
)

// patience is how long a process may run before its records are looked at.
const patience = 300 * time.Millisecond

// lookForEarlyFailure serves OnEarlyFailure while a process runs. The session's
// results must not change until stop has been called.
func (s *session) lookForEarlyFailure(recordsFile string) (stop func()) {
	if s.job.OnEarlyFailure == nil {
		return func() {}
	}
	var looker sync.WaitGroup
	done := make(chan struct{})
	looker.Go(func() {
		for !s.toldEarly {
			select {
			case <-done:
				return
			case <-time.After(patience):
			}
			if report := s.soFar(readRecords(recordsFile)); report.FirstUnpassed() != nil {
				s.toldEarly = true
				s.job.OnEarlyFailure(report)
			}
		}
	})
	return func() {
		close(done)
		looker.Wait()
	}
}

// soFar returns the verdicts that come before the first one still open.
func (s *session) soFar(records map[string]Verdict) (report Report) {
	maps.Copy(records, s.results)
	for _, exercise := range s.job.Exercises {
		verdict, settled := verdictOn(exercise, records)
		if !settled {
			break
		}
		report.Verdicts = append(report.Verdicts, verdict)
	}
	return report
}
