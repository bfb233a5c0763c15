package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/screen"
)

func newReadCommand(a *app) *cobra.Command {
	var answers bool
	cmd := &cobra.Command{
		Use:   "read [EXERCISE|CHAPTER|PAGE|TERM]",
		Short: "Read the book in the terminal",
		Long: `Read a chapter, or the part of it that leads to an exercise, by default the one
that you are on. A PAGE is introduction, afterword, an appendix, or a page of the
manual; "manual" lists those. A TERM is looked up in the glossary, and "glossary"
shows them all. For a term that is also an exercise's name, say "glossary TERM".`,
		Example:           "  letsbuild read\n  letsbuild read introduction\n  letsbuild read 3 --answers\n  letsbuild read side table",
		ValidArgsFunction: completeFirst(pageNames, chapterNames, exerciseNames),
		RunE: func(_ *cobra.Command, args []string) error {
			folded := "(to unfold, add --answers)"
			if answers {
				folded = ""
			}
			text, err := a.reading(args, folded)
			if err == nil {
				a.page(text)
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&answers, "answers", false, "unfold the answers to predictions and questions")
	return cmd
}

func (a *app) reading(args []string, folded string) (string, error) {
	style := a.style()
	if len(args) == 0 {
		b, e, err := a.chooseExercise(nil)
		if err != nil {
			return "", err
		}
		return style.Reading(b, e, folded)
	}
	b, err := a.book()
	if err != nil {
		return "", err
	}
	text, err := style.LookUp(b, args, folded)
	if unknown, ok := errors.AsType[screen.NotInBook](err); ok {
		return "", usageErrorf("%w", unknown)
	}
	return text, err
}

// page shows text through the reader's pager, if there is a terminal and a pager.
func (a *app) page(text string) {
	if !isTerminal(a.stdout) || !isTerminal(a.stdin) || !screen.Page(text, a.stdout, a.stderr) {
		a.show(text)
	}
}
