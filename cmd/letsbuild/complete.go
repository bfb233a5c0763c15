package main

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/screen"
	"github.com/letsbuild/letsbuild/site/book"
)

// A vocabulary lists words that the shell may offer.
type vocabulary func(*book.Book) []cobra.Completion

func exerciseNames(b *book.Book) (words []cobra.Completion) {
	for _, e := range b.AllExercises() {
		words = append(words, cobra.CompletionWithDesc(e.Number, e.Title), cobra.CompletionWithDesc(e.Name, e.Number+" "+e.Title))
	}
	return words
}

func chapterNames(b *book.Book) (words []cobra.Completion) {
	for _, c := range b.Chapters {
		words = append(words, cobra.CompletionWithDesc(strconv.Itoa(c.Number), c.Title), cobra.CompletionWithDesc(c.Name, c.Title))
	}
	return words
}

func pageNames(b *book.Book) []cobra.Completion { return slices.Sorted(maps.Keys(screen.Pages(b))) }

// completeFrom completes any argument, or a flag's value.
func completeFrom(vocabularies ...vocabulary) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (matches []cobra.Completion, _ cobra.ShellCompDirective) {
		b, err := book.Embedded()
		if err != nil {
			return nil, cobra.ShellCompDirectiveError
		}
		for _, words := range vocabularies {
			for _, word := range words(b) {
				if strings.HasPrefix(word, typed) {
					matches = append(matches, word)
				}
			}
		}
		return matches, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveKeepOrder
	}
}

// completeFirst completes a command's only argument.
func completeFirst(vocabularies ...vocabulary) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return completeFrom(vocabularies...)(cmd, args, typed)
	}
}
