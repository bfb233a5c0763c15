package grader

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
)

// CheckApart refuses a results folder that overlaps the submissions, or holds the gradebook, if there is one.
func CheckApart(out, export string, submissions []string) error {
	if export != "" && liesWithin(export, out) {
		return fmt.Errorf("%s is in the results folder, where it could be overwritten; move it out", export)
	}
	for _, path := range submissions {
		if liesWithin(out, path) || liesWithin(path, out) {
			return fmt.Errorf("%s and --out %s overlap, and grading never changes its input; put the results elsewhere", path, out)
		}
	}
	return nil
}

// liesWithin reports whether path, which need not exist, is dir or is below it.
func liesWithin(path, dir string) bool {
	outer, err := os.Stat(dir)
	if err != nil {
		return false
	}
	for path, _ = filepath.Abs(path); ; path = filepath.Dir(path) {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, outer) {
			return true
		}
		if path == filepath.Dir(path) {
			return false
		}
	}
}

// claimOut makes the results folder, or takes up one from an earlier run.
func (g *Grader) claimOut() (state string, unlock func(), err error) {
	entries, err := os.ReadDir(g.Out)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", nil, err
	}
	for _, entry := range entries {
		ours := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == StateDir })
		if !ours && !strings.HasPrefix(entry.Name(), ".") {
			return "", nil, fmt.Errorf("%s holds other files (%s); choose a new or empty folder for the results", g.Out, entry.Name())
		}
	}
	if state, err = filepath.Abs(filepath.Join(g.Out, StateDir)); err != nil {
		return "", nil, err
	}
	// Grades are confidential, and a sandbox may be only another user.
	if err := os.MkdirAll(state, 0o700); err != nil {
		return "", nil, err
	}
	lock := flock.New(filepath.Join(state, "lock"))
	if locked, err := lock.TryLock(); !locked {
		return "", nil, cmp.Or(err, fmt.Errorf("another letsbuild is grading into %s", g.Out))
	}
	return state, func() { _ = lock.Unlock() }, nil
}

// summary tells the instructor how the class stands.
func (g *Grader) summary(grades *results.Grades, kept, reused int) string {
	var unsettled, replaced, adjusted, copied, choices []string
	for _, row := range grades.Rows {
		if why := row.Unsettled(); why != "" {
			unsettled = append(unsettled, row.Name+": "+why)
		} else if len(row.Notes) > 0 {
			choices = append(choices, row.Name)
		}
		for _, earlier := range row.Replaced {
			replaced = append(replaced, fmt.Sprintf("%s: %s, in place of %s", row.Name, row.Source, earlier.Source))
		}
		for _, adjustment := range row.Adjustments {
			adjusted = append(adjusted, row.Name+": "+adjustment)
		}
		if len(row.Copied) > 0 {
			copied = append(copied, row.Name+": "+strings.Join(row.Copied, ", "))
		}
	}
	text := fmt.Sprintf("\nSubmissions graded: %d of %d, out of %v points.\n", len(grades.Rows)-len(unsettled), len(grades.Rows), grades.MaxScore)
	if kept > 0 {
		text += fmt.Sprintf("Of those, kept from an earlier run: %d.\n", kept)
	}
	if reused > 0 {
		text += fmt.Sprintf("Runs taken from %s, for code seen before: %d.\n", filepath.Join(g.Out, StateDir), reused)
	}
	text += section("No grade; settle these by hand:", unsettled) + section("Handed in again:", replaced) + section("Adjusted:", adjusted) +
		section("Flagged as the book's solution, but for names, comments and layout. No score is changed:", copied)
	if len(choices) > 0 {
		text += section("These have notes on how their files were chosen or built:", []string{strings.Join(choices, ", ")})
	}
	text += fmt.Sprintf("\nOpen %s. Beside it are grades.csv, grades.json and feedback/.\n", filepath.Join(g.Out, "report.html"))
	if grades.HasUploads() {
		text += fmt.Sprintf("To return the feedback, give %s to Canvas's Re-Upload Submissions.\n", results.CanvasFeedback)
	}
	return text
}

// section is empty if lines is nil.
func section(title string, lines []string) (text string) {
	if lines != nil {
		text = "\n" + title + "\n"
	}
	for _, line := range lines {
		text += "  " + results.Printable(line) + "\n"
	}
	return text
}
