package handout

import (
	"bytes"
	"embed"
	"slices"
	"text/template"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/letsbuild/letsbuild/cmd/internal/grader"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
)

//go:embed templates
var templates embed.FS

// A plan is what the templates are filled from.
type plan struct {
	grader.Assignment
	Edition  string
	Install  string // the argument of go install, if the program is a release
	Supplied []*book.Chapter
}

func newPlan(a grader.Assignment, release string) (p *plan, err error) {
	p = &plan{Assignment: a, Supplied: Supplied(a)}
	if semver.IsValid(release) && semver.Build(release) == "" && !module.IsPseudoVersion(release) {
		p.Install = book.Module + "/cmd/letsbuild@" + release
	}
	p.Edition, err = edition.ID(a.Book)
	return p, err
}

// Supplied returns the chapters whose solutions are in the handout.
func Supplied(a grader.Assignment) []*book.Chapter {
	return slices.DeleteFunc(slices.Clone(a.Book.Chapters), func(c *book.Chapter) bool {
		needs := func(assigned *book.Chapter) bool { return slices.Contains(assigned.Needs(), c) }
		return slices.Contains(a.Chapters, c) || !slices.ContainsFunc(a.Chapters, needs)
	})
}

// assignmentFile names tests as the folder of the private tests, if there are any.
func (p plan) assignmentFile(tests string) []byte {
	p.Tests = tests
	return p.render(AssignmentFile)
}

// render panics on a mistake in a template, which no input can cause.
func (p *plan) render(name string) []byte {
	var out bytes.Buffer
	if err := template.Must(template.ParseFS(templates, "templates/"+name)).Execute(&out, p); err != nil {
		panic(err)
	}
	// A checkout on Windows may have given the templates line ends that bash refuses.
	return bytes.ReplaceAll(out.Bytes(), []byte("\r\n"), []byte("\n"))
}
