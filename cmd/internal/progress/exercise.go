package progress

import (
	"encoding/json"
	"os"

	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/atomicfile"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// Current returns the exercise that the learner is at: the first not to pass,
// unless a compile error, which fails them all, lies in a later one.
func (r *Result) Current(w *workspace.Workspace) *book.Exercise {
	current, start := r.Exercise(*r.FirstUnpassed()), 0
	for _, e := range r.Chapter.Exercises {
		if len(r.Problems) > 0 && r.Problems[0].File == e.Path() {
			if line := Line(w, e); start < line && line <= r.Problems[0].Line {
				current, start = e, line
			}
		}
	}
	return current
}

// Line returns where to start editing e in the learner's file.
func Line(w *workspace.Workspace, e *book.Exercise) int { return LineAtFault(w, e, verdict.Verdict{}) }

// LineAtFault is [verdict.Verdict.Line] for the learner's file.
func LineAtFault(w *workspace.Workspace, e *book.Exercise, v verdict.Verdict) int {
	source, _ := os.ReadFile(w.Path(e.Path()))
	return v.Line(e, source)
}

type hintsFile struct {
	Version int            `json:"version"`
	Shown   map[string]int `json:"shown"` // by exercise name
}

// NextHint returns how many of e's hints to show: one more than last time.
func NextHint(w *workspace.Workspace, e *book.Exercise) int {
	name := w.Path(workspace.StateDir + "/hints.json")
	var hints hintsFile
	if data, err := os.ReadFile(name); err != nil || json.Unmarshal(data, &hints) != nil || hints.Shown == nil {
		hints.Shown = map[string]int{}
	}
	hints.Version = 1
	hints.Shown[e.Name] = min(max(hints.Shown[e.Name], 0)+1, len(e.Hints))
	if data, err := json.Marshal(hints); err == nil {
		_ = atomicfile.Write(name, data) // without it, the same hint is shown again
	}
	return hints.Shown[e.Name]
}
