package main

import "github.com/letsbuild/letsbuild/site/book"

// showNext is the program run with no command.
func (a *app) showNext() error {
	view, err := a.openView()
	if err != nil {
		return err
	}
	tracker := a.tracker(view)
	known, next, err := tracker.Next(a.ctx, book.Target{})
	if err != nil {
		return err
	}
	a.show(view.Next(known, next))
	if next == nil {
		return nil
	}
	damage, err := view.Workspace.Damaged(view.Book, next.Chapter)
	if err != nil {
		return err
	}
	a.showMore(view.Damage(damage))
	if next, err = tracker.Advise(a.ctx, next); err != nil {
		return err
	}
	a.showMore(view.Advice(next))
	return tracker.CheckGo(a.ctx)
}

// showMore adds a paragraph, unless it is empty, to what has been shown.
func (a *app) showMore(text string) {
	if text != "" {
		a.printf("\n%s\n", text)
	}
}
