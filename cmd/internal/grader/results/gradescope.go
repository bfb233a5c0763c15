package results

import (
	"encoding/json"
	"io"
	"strings"
	"time"
)

// PrivatePrefix begins the name that a private test's file has in a build. It
// sorts last, so that the public tests speak first.
const PrivatePrefix = "zz_private_"

type gradescopeTest struct {
	Number       string  `json:"number"`
	Name         string  `json:"name"`
	Score        float64 `json:"score"`
	MaxScore     float64 `json:"max_score"`
	Status       Status  `json:"status"`
	Output       string  `json:"output"`
	OutputFormat string  `json:"output_format"`
	Visibility   string  `json:"visibility"`
}

// WriteGradescope writes the first row as a Gradescope results.json.
func (g *Grades) WriteGradescope(w io.Writer, took time.Duration) error {
	row := &g.Rows[0]
	var tests []gradescopeTest
	var points, shared float64
	for i, m := range row.Marks {
		e := g.Exercises[i]
		// Rounding the running total makes the parts add up to the whole.
		points += e.Points
		worth := Round(Round(points*g.MaxScore/g.Points()) - shared)
		shared += worth
		t := gradescopeTest{e.ID, e.Title, worth, worth, Passed, "", "text", "visible"}
		if m.Status != Passed {
			t.Score, t.Status, t.Output = 0, Failed, strings.TrimSpace(m.Status.Words()+"\n\n"+m.publicMessage())
		}
		tests = append(tests, t)
		if m.Private {
			tests = append(tests, gradescopeTest{e.ID, e.Title + ": the private test", 0, 0, Failed, m.Message, "text", "after_published"})
		}
	}
	output := g.Reckoning(row)
	if row.Refused != "" {
		output = append(output, "Your submission could not be read: "+row.Refused+".")
	}
	return json.NewEncoder(w).Encode(map[string]any{
		"score":             row.Score,
		"execution_time":    int(took.Seconds()),
		"output":            strings.Join(append(output, row.Notes...), "\n"),
		"output_format":     "text", // the default is HTML-like, and would swallow <nil>
		"visibility":        "visible",
		"stdout_visibility": "hidden",
		"tests":             tests,
	})
}

// publicMessage leaves out whatever tells of a private test.
func (m Mark) publicMessage() string {
	const later = "You will see the details when grades are published."
	switch {
	case !m.Private:
		return m.Message
	case m.Status == NotBuilt:
		public, _, _ := strings.Cut(m.Message, PrivatePrefix)
		return public[:strings.LastIndex(public, "\n")+1] + "Your instructor's private tests do not compile with this code. " + later
	}
	return "One of your instructor's private tests did not pass. " + later
}
