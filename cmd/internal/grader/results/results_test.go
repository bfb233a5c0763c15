package results

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/site/book/booktest"
)

func class() *Grades {
	row := func(name, id string, score float64, marks ...Mark) Row {
		return Row{Origin: Origin{Name: name, Students: []Student{{Name: name, ID: id}}}, Score: score, Earned: score, Marks: marks}
	}
	broken := "a.go:1: <script>\x1b[2J\nmore"
	return &Grades{
		Version: Version, MaxScore: 3,
		Exercises: []Exercise{{"1.1", "retain", "Retain", 1}, {"1.2", "release", "Release", 2}},
		Rows: []Row{
			row("=1+1", "007", 1, Mark{ID: "1.1", Status: Passed, Score: 1}, Mark{ID: "1.2", Status: Failed, Message: "got <nil>"}),
			row("../Zoë", "", 0, Mark{ID: "1.1", Status: NotBuilt, Message: broken}, Mark{ID: "1.2", Status: NotBuilt, Message: broken}),
			row("ZOË", "", 3, Mark{ID: "1.1", Status: Passed, Score: 1}, Mark{ID: "1.2", Status: Passed, Score: 2}),
		},
	}
}

func TestWrite(t *testing.T) {
	dir := t.TempDir()
	if err := class().Write(dir); err != nil {
		t.Fatal(err)
	}
	for name, wants := range map[string][]string{
		"grades.csv": {
			"\uFEFFName,ID,Email,Late,Score,Out of,1.1 retain,1.2 release,Problems,Notes,Source,Points,Adjustments,Same as the book\r\n'=1+1,'007,,,1,3,1,0,,,,1,,\r\n",
			"1.1 to 1.2 did not build: a.go:1:",
		},
		"grades.json":                   {`"version": 1`, `"feedback": "feedback/zoë-feedback-2.txt"`},
		"report.html":                   {"&lt;script&gt;", `href="#s1-1.2"`, `id="s1-1.2"`, "<td>1.2 Release</td>"},
		"feedback/1-1-007-feedback.txt": {"=1+1: 1 of 3 points", "1.2: failed\n\n  got <nil>\n"},
		"feedback/zoë-feedback.txt":     {"1.1 to 1.2: did not build\n\n  a.go:1: <script>\uFFFD[2J\n  more\n"},
		"feedback/zoë-feedback-2.txt":   {"3 of 3"},
	} {
		data, err := os.ReadFile(filepath.Join(dir, name))
		for _, want := range wants {
			if !strings.Contains(string(data), want) {
				t.Errorf("%s (%v) lacks %q:\n%s", name, err, want, data)
			}
		}
	}
}

func TestCellsStayText(t *testing.T) {
	for in, want := range map[string]string{
		"=1+1": "'=1+1", " \t@SUM(A1)": "'@SUM(A1)", "-2": "'-2", "+1": "'+1", "a;=1+1": "a;'=1+1", "a\n=1": "a =1",
		"0042": "'0042", "1234567890123456": "'1234567890123456", "12E45": "'12E45", "3-4": "'3-4", "mar1": "'mar1",
		"12345": "12345", "Mary-Jo O'Neil": "Mary-Jo O'Neil",
	} {
		if got := asText(in); got != want {
			t.Errorf("asText(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestHardestComesFirst(t *testing.T) {
	if got := class().Hardest(); len(got) != 2 || got[0].ID != "1.2" || got[0].Passed != 1 || got[0].Failed != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestGradescopeKeepsZerosAndPlainText(t *testing.T) {
	var b strings.Builder
	if err := class().WriteGradescope(&b, 0); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Score  float64
		Format string `json:"output_format"`
		Tests  []map[string]any
	}
	if err := json.Unmarshal([]byte(b.String()), &got); err != nil {
		t.Fatal(err)
	}
	failed := got.Tests[1]
	if got.Score != 1 || got.Format != "text" || failed["score"] != 0.0 || failed["max_score"] != 2.0 || failed["number"] != "1.2" || failed["status"] != "failed" {
		t.Errorf("got %s", b.String())
	}
}

func TestABlockedSpreadsheetLeavesTheResultsAsTheyWere(t *testing.T) {
	dir := t.TempDir()
	// A folder blocks the write everywhere, as an open file does on Windows.
	booktest.Write(t, dir, map[string][]byte{"grades.csv/x": nil, "grades.json": []byte("old"), "feedback/old.txt": nil})
	booktest.Contains(t, fmt.Sprint(class().Write(dir)), "grades.csv", "The results are unchanged")
	data, _ := os.ReadFile(filepath.Join(dir, "grades.json"))
	if _, err := os.Stat(filepath.Join(dir, "feedback", "old.txt")); err != nil || string(data) != "old" {
		t.Errorf("the old feedback gives %v, and grades.json holds %q", err, data)
	}
}
