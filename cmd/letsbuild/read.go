package main

import (
	"cmp"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/screen"
	"github.com/letsbuild/letsbuild/site"
	"github.com/letsbuild/letsbuild/site/book"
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
	if strings.EqualFold(args[0], "glossary") {
		return definitions(b, style, args[1:])
	} else if len(args) > 1 {
		return definitions(b, style, args)
	}
	if strings.EqualFold(args[0], "manual") {
		var commands []string
		for _, name := range slices.Sorted(maps.Keys(pages(b))) {
			if strings.HasPrefix(name, screen.ManualPrefix) {
				commands = append(commands, style.Command("read "+name))
			}
		}
		return strings.Join(commands, "\n"), nil
	}
	file, isPage := pages(b)[strings.ToLower(args[0])]
	if !isPage {
		target, err := b.Find(args[0])
		if err != nil {
			if text, notATerm := definitions(b, style, args); notATerm == nil {
				return text, nil
			}
			return "", usageErrorf("%w", err)
		}
		if target.Exercise != nil {
			return style.Reading(b, target.Exercise, folded)
		}
		file = target.Chapter.Dir() + "/README.md"
	}
	prose, err := screen.OpenProse(site.Whole(b), file)
	return style.Prose(prose, folded), err
}

// definitions returns the glossary's entry for a phrase, or for none, every entry.
func definitions(b *book.Book, style screen.Style, words []string) (string, error) {
	terms, err := b.Glossary()
	if err != nil || len(words) == 0 {
		return style.Terms(terms...), err
	}
	phrase := strings.Join(words, " ")
	term := book.FindTerm(terms, phrase)
	if term == nil {
		return "", usageErrorf("the glossary has no term %q; to see them all, run: %s", phrase, style.Command("read glossary"))
	}
	return style.Terms(term), nil
}

// pages returns the files of the prose that is in no chapter, by name.
func pages(b *book.Book) map[string]string {
	files, _ := fs.Glob(b.FS, "chapters/*.md")
	byName := map[string]string{}
	for _, file := range files {
		name := strings.TrimSuffix(path.Base(file), ".md")
		if name == "README" {
			name = "introduction"
		}
		byName[name] = file
	}
	files, _ = fs.Glob(site.Whole(b).FS, "site/docs/*.md")
	for _, file := range files {
		byName[screen.ManualPrefix+strings.TrimSuffix(path.Base(file), ".md")] = file
	}
	return byName
}

// page shows text through the reader's pager, if there is a terminal and a pager.
func (a *app) page(text string) {
	words := strings.Fields(cmp.Or(os.Getenv("PAGER"), "less"))
	if len(words) > 0 && isTerminal(a.stdout) && isTerminal(a.stdin) {
		// Not tied to the context: Ctrl-C means something else to a pager, and
		// killing one leaves the terminal raw.
		pager := exec.Command(words[0], words[1:]...)
		pager.Stdin, pager.Stdout, pager.Stderr = strings.NewReader(text+"\n"), a.stdout, a.stderr
		pager.Env = append(os.Environ(), "LESS=-FRX "+os.Getenv("LESS"))
		if pager.Start() == nil {
			_ = pager.Wait()
			return
		}
	}
	a.show(text)
}
