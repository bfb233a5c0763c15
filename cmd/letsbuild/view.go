package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"

	"golang.org/x/term"

	"github.com/letsbuild/letsbuild/cmd/internal/progress"
	"github.com/letsbuild/letsbuild/cmd/internal/screen"
	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/book"
)

// style returns the layout for standard output.
func (a *app) style() screen.Style {
	style := screen.Style{Colour: a.colour, Self: a.self}.Fit(80)
	if f, ok := a.stdout.(*os.File); ok {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return style.Fit(columns)
		}
	}
	return style
}

// show prints the parts that are not empty, as paragraphs.
func (a *app) show(parts ...string) {
	if text := screen.Paragraphs(parts...); text != "" {
		a.printf("%s\n", text)
	}
}

func (a *app) showJSON(value any) error {
	encoder := json.NewEncoder(a.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// openView finds the workspace around the current folder, for a command that
// looks at the learner's code.
func (a *app) openView() (screen.View, error) {
	view := screen.View{Style: a.style()}
	var err error
	if view.Book, err = a.book(); err != nil {
		return view, err
	}
	if view.Dir, err = os.Getwd(); err != nil {
		return view, err
	}
	view.Workspace, err = workspace.Find(view.Dir, version())
	switch {
	case errors.Is(err, workspace.ErrNotFound):
		return view, usageErrorf("%w.\nTo make one, run: %s init DIR", err, a.self)
	case err == nil && view.Workspace.Outdated(view.Book):
		return view, fmt.Errorf("this workspace holds another edition of the book.\n"+
			"To bring it up to date and keep your code, run: %s update", a.self)
	}
	return view, err
}

// tracker returns a tracker that explains a long wait on standard error.
func (a *app) tracker(view screen.View) *progress.Tracker {
	return &progress.Tracker{
		Book:        view.Book,
		Workspace:   view.Workspace,
		OnSlowBuild: sync.OnceFunc(func() { a.notef("%s\n", screen.SlowBuild) }),
		OnEarlyFailure: func(r *progress.Result) {
			if v := r.FirstUnpassed(); v.Cause.IsHang() {
				a.notef("Exercise %s never finished, so it was stopped. Testing the rest...\n", v.Exercise)
			}
		},
	}
}

// findTarget looks up an exercise or a chapter that the workspace holds.
func findTarget(view screen.View, name string) (book.Target, error) {
	if name == "." {
		name = view.Dir
	}
	target, err := view.Book.Find(name)
	if err != nil {
		return target, usageErrorf("%w", err)
	}
	return target, checkHeld(view, target.Chapter)
}

func checkHeld(view screen.View, c *book.Chapter) error {
	if !view.Workspace.Borrowed(c) && !slices.Contains(view.Workspace.Chapters(view.Book), view.Book.Chapter(c.Number)) {
		return usageErrorf("chapter %d is not part of this handout", c.Number)
	}
	return nil
}

// chooseExercise returns the exercise that args name, or else the one to do now.
func (a *app) chooseExercise(args []string) (*book.Book, *book.Exercise, error) {
	b, err := a.book()
	if err != nil {
		return nil, nil, err
	}
	if len(args) > 0 {
		e, err := b.FindExercise(args[0])
		if err != nil {
			return nil, nil, usageErrorf("%w", err)
		}
		return b, e, nil
	}
	view, err := a.openView()
	if err != nil {
		return nil, nil, err
	}
	_, next, err := a.tracker(view).Next(a.ctx, book.Target{})
	if err != nil {
		return nil, nil, err
	}
	if next == nil {
		return nil, nil, usageErrorf("no exercise is left to do, so name one.\nTo see them, run: %s list", a.self)
	}
	return b, next.Current(view.Workspace), nil
}
