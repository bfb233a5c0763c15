// Package property tests a chapter's runtime with random scenarios. It plays
// each on the runtime and on a simple model, and shrinks any on which the two
// disagree to a few lines that the learner can play.
package property

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/scenario"
)

// Features are the parts of the language that scripts may use, beyond new,
// retain, release, show count, repeat and thread.
type Features uint

const (
	// Fields adds set.
	Fields Features = 1 << iota
	// Deallocs adds when blocks, which release other objects and, with Pools or
	// Weak, autorelease new ones and load weak variables.
	Deallocs
	// RetainWhileDying adds, with Deallocs, a retain and a release of the dying object.
	RetainWhileDying
	// Pools adds push, pop and autorelease, always with a pool in place.
	Pools
	// ThreadExit lets a thread end with pools open, and autorelease with none.
	ThreadExit
	// Weak adds the weak statements.
	Weak
	// Raw adds objects with a raw isa.
	Raw
	// Tagged adds tagged pointers.
	Tagged
	// Associations adds associate.
	Associations

	// All is every feature.
	All = Associations<<1 - 1
)

const scripts = 80

// Check ends the current case of an exercise's test if the runtime and the
// model disagree on any of a fixed series of scripts. They must agree on
// counts, weak loads, survivors and the order of deaths, except that one drain
// may release its objects in any order.
func Check(player scenario.Player, features Features) {
	for seed := range uint64(scripts) {
		CheckSeed(seed, player, features)
	}
}

// CheckSeed is Check for the one script that a seed gives.
func CheckSeed(seed uint64, player scenario.Player, features Features) {
	checkScript(generate(seed, features), player, features)
}

func checkScript(lines []string, player scenario.Player, features Features) {
	found, err := difference(lines, player, features)
	if err != nil {
		exercise.Failf("the book's model cannot play this script, which is the book's fault and not yours:\n\n%s\n%v", indent(lines), err)
	}
	if found == "" {
		return
	}
	lines = shrink(lines, func(shorter []string) bool {
		// Cutting lines can make a script unfair, and then it shows nothing.
		found, err := difference(shorter, player, features)
		return err == nil && found != ""
	})
	found, _ = difference(lines, player, features)
	script, _ := scenario.Parse("script", []byte(strings.Join(lines, "\n")))
	play := func() { _, _ = script.Trace(player) }
	exercise.FailfIn(play, "this script goes wrong:\n\n%s\n%s\nSave it in a file, and play that with --chapter %d.",
		indent(lines), found, player(heap.New()).Chapter)
}

// Script returns the random script that a seed gives. It plays to its end on
// any correct runtime that has the features.
func Script(seed uint64, features Features) string {
	return strings.Join(generate(seed, features), "\n") + "\n"
}

// difference returns "" if the runtime agrees with the model. The error is for
// a script that the model itself cannot play.
func difference(lines []string, player scenario.Player, features Features) (string, error) {
	script, err := scenario.Parse("script", []byte(strings.Join(lines, "\n")))
	if err != nil {
		return "", err
	}
	want, err := script.Trace(modelWith(features))
	if err != nil {
		return "", err
	}
	return departure(script, player, want), nil
}

// departure describes the first way in which a play of script differs from want.
func departure(script *scenario.Script, player scenario.Player, want []scenario.Printed) string {
	got, err := script.Trace(player)
	if stub, ok := errors.AsType[exercise.NotWritten](err); ok {
		panic(stub)
	}
	if stop, ok := errors.AsType[*scenario.Error](err); ok {
		return fmt.Sprintf("It should play to its end, but stops at line %d: %s.", stop.Line, stop.Message)
	}
	sortDrains(got)
	sortDrains(want)
	// Both end with an "alive:" line, so neither runs out before they differ.
	for i := range min(len(got), len(want)) {
		switch g, w := got[i], want[i]; {
		case g.Text == w.Text && cmp.Or(g.Drain, g.Line) == cmp.Or(w.Drain, w.Line):
		case g.Line == w.Line:
			return fmt.Sprintf("It prints %q %s, want %q.", g.Text, where(g), w.Text)
		default:
			return fmt.Sprintf("It prints %q %s, but the next output should be %q, %s.", g.Text, where(g), w.Text, where(w))
		}
	}
	return ""
}

func where(p scenario.Printed) string {
	if p.Line == 0 {
		return "at the end"
	}
	return fmt.Sprint("at line ", cmp.Or(p.Drain, p.Line))
}

// sortDrains hides the order within each drain, which differs between chapters.
func sortDrains(lines []scenario.Printed) {
	for len(lines) > 0 {
		n := 1
		for n < len(lines) && lines[0].Drain != 0 && lines[n].Drain == lines[0].Drain {
			n++
		}
		slices.SortFunc(lines[:n], func(a, b scenario.Printed) int { return cmp.Compare(a.Text, b.Text) })
		lines = lines[n:]
	}
}

func indent(lines []string) string {
	var text strings.Builder
	depth := 2
	for _, line := range lines {
		if line == "end" {
			depth--
		}
		text.WriteString(strings.Repeat("  ", depth) + line + "\n")
		if opensBlock(line) {
			depth++
		}
	}
	return text.String()
}
