package grader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/gradebook"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
)

// An AssignmentError is a mistake in the assignment file that shows only beside the class.
type AssignmentError struct{ error }

// adjust works out every row's score from its statuses, so that a row kept
// from an earlier run follows the assignment as it is now.
func (g *Grader) adjust(grades *results.Grades) error {
	for i := range grades.Rows {
		if row := &grades.Rows[i]; g.Export != nil {
			if late, known := g.Export.SaysLate(row.Origin); known {
				row.Late = late
			}
		}
	}
	rows, overrides, err := g.placeOverrides(grades.Rows)
	if err != nil {
		return err
	}
	grades.Rows = rows
	for i := range rows {
		g.score(&rows[i], overrides[i])
	}
	return nil
}

// addUp gives each of the row's marks its points.
func (g *Grader) addUp(row *results.Row) {
	var marks []results.Mark
	earned := 0.0
	for i, e := range g.Exercises() {
		mark := results.Mark{ID: e.Number, Status: results.Missing}
		if row.Marks != nil {
			mark = row.Marks[i]
		}
		if mark.Status == results.Passed {
			mark.Score = g.PointsOf(e)
		}
		marks, earned = append(marks, mark), earned+mark.Score
	}
	row.Marks, row.Earned = marks, results.Round(earned)
}

func (g *Grader) score(row *results.Row, o Override) {
	g.addUp(row)
	row.Adjustments, row.Overridden = nil, false
	score, penalty, reason := row.Earned*g.Total()/g.Points(), 0.0, "."
	if o.Note != "" {
		reason = ": " + strings.TrimSuffix(o.Note, ".") + "."
	}
	if o.Late != nil {
		penalty = *o.Late
	} else if row.Late {
		penalty = g.Late
	}
	row.Score = results.Round(score * (100 - penalty) / 100)
	switch {
	case o.Score != nil:
		row.Adjustments = []string{fmt.Sprintf("Set by the instructor to %v, in place of %v%s", *o.Score, row.Score, reason)}
		row.Score, row.Overridden = *o.Score, true
	case penalty > 0:
		row.Adjustments = []string{fmt.Sprintf("Late, so %v%% is taken off %v%s", penalty, results.Round(score), reason)}
	case o.Late != nil:
		row.Adjustments = []string{"Nothing is taken off for lateness" + reason}
	}
}

// placeOverrides returns the override for each row. It adds a row for one
// member of a group, and for a student who handed in nothing.
func (g *Grader) placeOverrides(submitted []results.Row) ([]results.Row, map[int]Override, error) {
	rows, placed := slices.Clone(submitted), map[int]Override{}
	for _, o := range g.Overrides {
		fail := func(format string, args ...any) error {
			return AssignmentError{fmt.Errorf("%s:%d: %s: %s", g.File, o.line, o.Who, fmt.Sprintf(format, args...))}
		}
		own := results.Origin{Name: o.Who, System: results.Override, Source: g.File, Students: []results.Student{{Name: o.Who}}}
		found, alone, listed := g.findStudent(submitted, &own)
		switch {
		case len(found) == 0 && g.Single:
			continue // it is for another student's run
		case len(found) == 0 && !listed:
			return nil, nil, fail("no submission has that name, ID or address, nor does just one row of a gradebook. grades.csv shows how students are known")
		case len(found) == 0 && o.Score == nil:
			return nil, nil, fail("that student has no submission to be late")
		case len(found) > 1 && (!listed || o.Score == nil):
			return nil, nil, fail("both %s and %s fit; give an ID or an address", submitted[found[0]].Source, submitted[found[1]].Source)
		case len(found) == 1 && g.Single && !alone:
			continue // Gradescope has one score for a whole group
		}
		i := len(rows)
		switch {
		case len(found) == 1 && alone:
			i = found[0]
		case len(found) == 1:
			group := submitted[found[0]]
			own.Source, own.Late = group.Source, group.Late
			rows = append(rows, results.Row{Origin: own, Marks: group.Marks, Refused: group.Refused, Doubt: group.Doubt})
		default:
			rows = append(rows, results.Row{Origin: own})
		}
		if first, twice := placed[i]; twice {
			return nil, nil, fail("line %d is for the same student", first.line)
		}
		placed[i] = o
	}
	return rows, placed, nil
}

// findStudent returns the submissions that who has a part in, and whether the
// last is theirs alone. listed means that the gradebook has just one such
// student. What a group's submission says of the student is added to who.
func (g *Grader) findStudent(rows []results.Row, who *results.Origin) (found []int, alone, listed bool) {
	var place []int
	if g.Export != nil {
		place = g.Export.Rows(*who)
	}
	for i, row := range rows {
		// A Moodle group's number may be some participant's too, so it names nobody.
		hasOwnID := row.System != results.Moodle || g.Export == nil || len(g.Export.Rows(row.Origin)) < 2
		member := slices.IndexFunc(row.Students, func(s results.Student) bool {
			return hasOwnID && s.ID == who.Name || strings.EqualFold(s.Email, who.Name) || gradebook.SameName(s.Name, who.Name)
		})
		if member >= 0 || gradebook.SameName(row.Name, who.Name) {
			found, alone = append(found, i), member < 0 || len(row.Students) == 1
			if !alone {
				who.Students = row.Students[member : member+1]
			}
		} else if len(place) == 1 {
			if theirs := g.Export.Rows(row.Origin); slices.Contains(theirs, place[0]) {
				found, alone = append(found, i), len(theirs) == 1
			}
		}
	}
	return found, alone, len(place) == 1
}
