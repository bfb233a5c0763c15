package verdict

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Problem is a compile error, a refused import or a vet finding.
type Problem struct {
	File    string `json:"file,omitempty"` // a slash path from the module's root
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}

func (p Problem) String() string {
	switch {
	case p.File == "":
		return p.Message
	case p.Line == 0:
		return p.File + ": " + p.Message
	case p.Column == 0:
		return fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s", p.File, p.Line, p.Column, p.Message)
}

// Lines returns the problems, one after another.
func Lines(problems []Problem) string {
	lines := make([]string, len(problems))
	for i, p := range problems {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

const maxProblems = 20

// StandInFolder is where a build keeps files that stand in for the module's.
// A problem in one is reported at the path that it stands in for.
const StandInFolder = "letsbuild-overlay"

var (
	positioned = regexp.MustCompile(`^(?:vet: )?(.*?\.go):(\d+)(?::(\d+))?: (.*)$`)
	// overlaid matches the front of the path of an overlay's stand-in file.
	overlaid = regexp.MustCompile(`(?:[A-Za-z]:)?[^\s:]*` + StandInFolder + `[/\\]`)
)

// ParseProblems reads the go command's complaints.
func ParseProblems(output string) []Problem {
	var problems []Problem
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, "\r\n")
		match := positioned.FindStringSubmatch(line)
		switch {
		case line == "" || line[0] == '#' || strings.HasPrefix(line, "FAIL"):
		case line[0] == '\t' && len(problems) > 0:
			problems[len(problems)-1].Message += "\n" + overlaid.ReplaceAllString(line, "")
		case match != nil:
			file := strings.ReplaceAll(match[1], `\`, "/")
			if _, inModule, ok := strings.Cut(file, StandInFolder+"/"); ok {
				file = inModule
			}
			number, _ := strconv.Atoi(match[2])
			column, _ := strconv.Atoi(match[3])
			p := Problem{path.Clean(file), number, column, match[4]}
			if !slices.Contains(problems, p) {
				problems = append(problems, p)
			}
		default:
			problems = append(problems, Problem{Message: line})
		}
	}
	// When one file cannot be scanned, go says this of every other file's imports.
	if causes := slices.DeleteFunc(slices.Clone(problems), func(p Problem) bool { return p.Message == "cannot find package" }); len(causes) > 0 {
		problems = causes
	}
	return problems[:min(len(problems), maxProblems)]
}
