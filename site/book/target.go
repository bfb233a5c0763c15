package book

import (
	"fmt"
	"path"
	"strconv"
	"strings"
)

// A Target is what a command was asked to work on: one exercise, or a whole
// chapter if Exercise is nil.
type Target struct {
	Chapter  *Chapter
	Exercise *Exercise
}

// Exercises returns the exercises that t covers.
func (t Target) Exercises() []*Exercise {
	if t.Exercise != nil {
		return []*Exercise{t.Exercise}
	}
	return t.Chapter.Exercises
}

// An UnknownTargetError reports a target that is not in the book.
type UnknownTargetError struct {
	Target  string
	Nearest string // empty if the book is
	kind    string
}

func (e *UnknownTargetError) Error() string {
	message := fmt.Sprintf("there is no %s %q", e.kind, e.Target)
	if e.Nearest != "" {
		message += "; the nearest is " + e.Nearest
	}
	return message
}

// Find looks up an exercise or a challenge by number or name, or a chapter by number, name,
// folder or path. The error is an *UnknownTargetError.
func (b *Book) Find(target string) (Target, error) {
	return b.find(target, "exercise or chapter", func(Target) bool { return true })
}

// FindExercise is Find for a command that cannot take a chapter.
func (b *Book) FindExercise(target string) (*Exercise, error) {
	t, err := b.find(target, "exercise", func(t Target) bool { return t.Exercise != nil })
	return t.Exercise, err
}

// FindChapter is Find for a command that cannot take an exercise.
func (b *Book) FindChapter(target string) (*Chapter, error) {
	t, err := b.find(target, "chapter", func(t Target) bool { return t.Exercise == nil })
	return t.Chapter, err
}

func (b *Book) find(target, kind string, accept func(Target) bool) (Target, error) {
	slashed := path.Clean(strings.ReplaceAll(strings.TrimSpace(target), `\`, "/"))
	key := strings.ToLower(path.Base(strings.TrimSuffix(slashed, "/"+ChallengeFolder)))
	if len(key) > 1 && (len(key) == 2 || key[2] == '.') {
		key = strings.TrimPrefix(key, "0")
	}
	unknown := &UnknownTargetError{Target: target, kind: kind}
	best := 0
	for _, t := range b.targets() {
		if !accept(t) {
			continue
		}
		for _, name := range t.names() {
			if name == key {
				return t, nil
			}
			if d := distance(key, name); unknown.Nearest == "" || d < best {
				unknown.Nearest, best = name, d
			}
		}
	}
	return Target{}, unknown
}

func (b *Book) targets() []Target {
	var all []Target
	for _, c := range b.Chapters {
		all = append(all, Target{Chapter: c})
	}
	for _, e := range b.AllExercises() {
		all = append(all, Target{e.Chapter, e})
	}
	return all
}

func (t Target) names() []string {
	if t.Exercise != nil {
		return []string{strings.ToLower(t.Exercise.Number), t.Exercise.Name}
	}
	return []string{strconv.Itoa(t.Chapter.Number), t.Chapter.Name, t.Chapter.Folder}
}

// distance ranks name as a guess at what key meant. Numbers are near by value,
// so that 3.9 suggests the end of chapter 3; words, by spelling.
func distance(key, name string) int {
	const far = 1 << 30
	keyValue, keyIsNumber := position(key)
	nameValue, nameIsNumber := position(name)
	switch {
	case keyIsNumber && nameIsNumber:
		return max(keyValue-nameValue, nameValue-keyValue)
	case keyIsNumber || nameIsNumber:
		return far
	case len(key) > 2 && strings.Contains(name, key):
		return min(edits(key, name), 2)
	}
	return edits(key, name)
}

func position(number string) (int, bool) {
	chapter, exercise, dotted := strings.Cut(number, ".")
	if !dotted {
		exercise = "0"
	}
	c, err1 := strconv.ParseUint(chapter, 10, 16)
	e, err2 := strconv.ParseUint(exercise, 10, 16)
	return int(c)*1000 + int(e), err1 == nil && err2 == nil
}

// edits is the Levenshtein distance.
func edits(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
