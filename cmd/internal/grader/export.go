package grader

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/gradebook"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/site/atomicfile"
)

const filledExport = "gradebook.csv"

// An Export is an LMS's gradebook. The results keep a copy, so that a later
// run which names none can still bring the filled one up to date.
type Export struct {
	*gradebook.Gradebook `json:"-"`
	File, Column         string
	Data                 []byte

	recalled bool
}

// ReadExport reads a gradebook. With no file there is none.
func ReadExport(file, column string) (e *Export, err error) {
	if file == "" {
		return nil, nil
	}
	e = &Export{File: file, Column: column}
	if e.Data, err = os.ReadFile(file); err == nil {
		e.Gradebook, err = gradebook.Parse(e.Data, column)
	}
	return e, err
}

func (g *Grader) savedExport() string { return filepath.Join(g.Out, StateDir, "export.json") }

// recallExport returns the last run's export, or nil.
func (g *Grader) recallExport() *Export {
	e := &Export{recalled: true}
	data, err := os.ReadFile(g.savedExport())
	if err != nil || json.Unmarshal(data, e) != nil {
		return nil
	}
	if e.Gradebook, err = gradebook.Parse(e.Data, e.Column); err != nil {
		return nil
	}
	return e
}

// fill writes a copy of the export with the grades in it, and says what was entered.
func (g *Grader) fill(grades *results.Grades) (string, error) {
	file := filepath.Join(g.Out, filledExport)
	if g.Export == nil {
		// Without its export, an earlier run's file cannot be kept true.
		old := filepath.Join(g.Out, StateDir, "outdated-"+filledExport)
		if err := os.Rename(file, old); errors.Is(err, fs.ErrNotExist) {
			return "", nil
		} else if err != nil {
			return "", err
		}
		return fmt.Sprintf("\n%s was out of date, and is now %s. For a new one, add --gradebook.\n", file, old), nil
	}
	data, report, err := g.Export.Fill(grades)
	if err != nil {
		return "", err
	}
	saved, err := json.Marshal(g.Export)
	if err := errors.Join(err, atomicfile.Write(g.savedExport(), saved), atomicfile.Write(file, data)); err != nil {
		return "", err
	}
	notes := append([]string{}, report.Notes...)
	if g.Export.recalled {
		notes = append(notes, g.Export.File+" was used as it stood at the last run; if you have changed grades in the LMS since, give a new export")
	}
	return section(fmt.Sprintf("Grades entered under %q in %s: %d.", report.Column, file, report.Filled), notes) +
		section("Grades that change:", report.Changed) +
		section("Not entered; settle these by hand:", report.Unmatched) +
		section("In the gradebook with no submission, and left alone:", report.NoSubmission), nil
}
