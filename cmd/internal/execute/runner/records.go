package runner

import (
	"bytes"
	"encoding/json"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/bounded"
)

const (
	maxRecordsBytes = 8 << 20
	maxMessageBytes = 16 << 10
)

// readRecords returns the completion records that go-test-harness/exercise
// wrote, by test. Where a test has several, the first that is not a pass counts.
func readRecords(name string) map[string]Verdict {
	records := map[string]Verdict{}
	for line := range bytes.Lines(bounded.ReadResult(name, maxRecordsBytes)) {
		var record struct {
			Test, Case, Message, Stub string
			Status                    Status
		}
		if json.Unmarshal(line, &record) != nil {
			continue // cut short by the end of the process
		}
		if earlier, ok := records[record.Test]; ok && earlier.Status != Pass {
			continue
		}
		if record.Status != Pass && record.Status != Unwritten {
			record.Status = Fail
		}
		records[record.Test] = Verdict{
			Status:  record.Status,
			Test:    record.Test,
			Case:    bounded.Printable(record.Case, 500),
			Message: bounded.Printable(record.Message, maxMessageBytes),
			Stub:    bounded.Printable(record.Stub, 20),
		}
	}
	return records
}
