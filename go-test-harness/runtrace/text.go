package runtrace

import (
	"fmt"
	"strings"
)

// Heading names the case.
func (t *Trace) Heading() string { return fmt.Sprintf("%s: %s", t.Exercise, t.Case) }

// Opening says how many steps were left out, or is "".
func (t *Trace) Opening() string {
	if t.Earlier == 0 {
		return ""
	}
	return fmt.Sprintf("%d earlier steps are left out.", t.Earlier)
}

// Outcome says how the run ended.
func (t *Trace) Outcome() string {
	outcome := "It fails: " + t.Failure
	switch {
	case t.Failure == "" && len(t.Steps) == 0:
		outcome = "It passes, and has no steps that can be shown."
	case t.Failure == "":
		outcome = "It passes."
	}
	return strings.TrimSpace(t.Gap + " " + outcome)
}

// Listing returns every step, each followed by what it changed and printed.
func (t *Trace) Listing() string {
	var threadWidth, whereWidth int
	where := func(s Step) string { return strings.TrimSpace(s.Where() + " " + s.Function) }
	for _, s := range t.Steps {
		threadWidth, whereWidth = max(threadWidth, len(s.Thread)), max(whereWidth, len(where(s)))
	}
	var lines []string
	for i, s := range t.Steps {
		margin := fmt.Sprintf("%3d  %-*s  %-*s  ", i+1, threadWidth, s.Thread, whereWidth, where(s))
		add := func(mark string, texts ...string) {
			for _, text := range texts {
				if text != "" {
					lines, margin = append(lines, margin+mark+text), strings.Repeat(" ", len(margin))
				}
			}
		}
		add("", s.Text)
		add("", s.Events...)
		add("  · ", s.Changes...)
		add("prints: ", s.Prints...)
	}
	return strings.Join(lines, "\n")
}
