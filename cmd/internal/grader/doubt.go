package grader

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
	"github.com/letsbuild/letsbuild/site/edition"
)

// wrongLab says why a submission looks meant for another assignment, or returns
// "". An untouched handout of this one does not: it has earned its 0.
func (m *builder) wrongLab(s *intake.Submission, work intake.Work) string {
	untouched := false
	for i, c := range m.chapters {
		if code := work.Chapters[c.Folder]; m.references[c] != nil && len(code) > 0 && !isBorrowed(code) {
			if untouched = true; isOwnWork(code, m.wanted[i]) {
				return ""
			}
		}
	}
	// Only now is it worth reading the chapters that come later.
	var all []intake.Chapter
	for _, c := range m.Book.Chapters {
		starter, _ := m.assembler.Starter(c) // without one, the chapter goes unseen
		all = append(all, intake.ChapterOf(c, starter))
	}
	work, _ = s.Read(all)
	var others Assignment
	for i, c := range m.Book.Chapters {
		if !slices.Contains(m.Chapters, c) && isOwnWork(work.Chapters[c.Folder], all[i]) {
			others.Chapters = append(others.Chapters, c)
		}
	}
	switch {
	case len(others.Chapters) > 0:
		return fmt.Sprintf("it holds work on chapter %s, and none on chapter %s", others.ChapterList(), m.ChapterList())
	case !untouched:
		return "it holds none of the student's own code for chapter " + m.ChapterList()
	}
	return ""
}

func isOwnWork(code edition.Files, c intake.Chapter) bool {
	return !isBorrowed(code) && slices.ContainsFunc(code.Paths(), func(name string) bool { return !bytes.Equal(code[name], c.Starter[name]) })
}

// checkEditions refuses work that was done on exercises which this program lacks.
func (a Assignment) checkEditions(work intake.Work) error {
	for _, manifest := range work.Manifests {
		if err := workspace.CheckEdition(a.Book, manifest, a.Numbers()); err != nil {
			return err
		}
	}
	return nil
}
