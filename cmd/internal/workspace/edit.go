package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/godecl"
)

// A SyntaxError is a learner's file in which functions cannot be told apart.
// The command that returns it has changed nothing, and can be repeated with
// wholeFile set, to start from the book's version of that file.
type SyntaxError struct {
	Path  string
	Cause error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("%s does not parse:\n  %v", e.Path, e.Cause) }

// ResetChapter makes c's Go files those of a new workspace. Other files stay,
// and so does its challenge.
func (w *Workspace) ResetChapter(b *book.Book, c *book.Chapter) (Result, error) {
	return w.change(fmt.Sprint("reset ", c.Number), func(p *plan) error {
		if err := w.checkOwn(b, c); err != nil {
			return err
		}
		fresh, err := edition.Committed(b, c)
		if err != nil {
			return err
		}
		if !w.IsClone {
			delete(fresh, c.Dir()+"/"+edition.GateFile)
		}
		present, err := w.goFiles(c.Dir())
		for _, name := range present {
			p.remove(name)
		}
		for name, text := range fresh {
			if path.Ext(name) == ".go" {
				p.put(name, text)
			}
		}
		for _, name := range present {
			if fresh[name] == nil {
				p.noteLoss(name, "is not one of the book's files, so it has gone")
			}
		}
		return err
	})
}

// Reset turns e's functions back into stubs, and leaves all else in their file.
func (w *Workspace) Reset(b *book.Book, e *book.Exercise, wholeFile bool) (Result, error) {
	return w.editExercise("reset", b, e, wholeFile, func(_ *plan, s *edition.Solution, own []*godecl.File) {
		for _, function := range s.Functions(e) {
			place(own, function.Names[0], edition.Stub(function, e))
		}
	})
}

// Adopt puts e's solution in place of the learner's functions, and adds its
// helpers. A helper is renamed if the learner has used its name for something else.
func (w *Workspace) Adopt(b *book.Book, e *book.Exercise, wholeFile bool) (Result, error) {
	if err := w.CheckUngraded(e.Chapter); err != nil {
		return Result{}, err
	}
	return w.editExercise("adopt", b, e, wholeFile, func(p *plan, s *edition.Solution, own []*godecl.File) {
		helpers := s.Helpers(e)
		suffixes := freeNames(helpers, own)
		for _, function := range s.Functions(e) {
			place(own, function.Names[0], function.Renamed(suffixes))
		}
		for _, helper := range helpers {
			name := helper.Names[0]
			if godecl.Find(renamed(name, suffixes), own...) != nil {
				continue // an earlier adopt brought it
			}
			own[0].Append(helper.Renamed(suffixes))
			if suffixes[godecl.Reference(name)] != "" {
				p.notef("you already have a %s, so the solution's is called %s", name, renamed(name, suffixes))
			}
		}
	})
}

// editExercise gives edit the chapter's code, with e's own file first.
func (w *Workspace) editExercise(verb string, b *book.Book, e *book.Exercise, wholeFile bool,
	edit func(*plan, *edition.Solution, []*godecl.File),
) (Result, error) {
	return w.change(verb+" "+e.Number, func(p *plan) error {
		if err := w.checkOwn(b, e.Chapter); err != nil {
			return err
		}
		s, err := edition.ParseSolution(b, e.Chapter)
		if err != nil {
			return err
		}
		first, err := p.exerciseFile(b, e, wholeFile)
		if err != nil {
			return err
		}
		own := []*godecl.File{first}
		names, err := w.goFiles(e.Chapter.Dir())
		if err != nil {
			return err
		}
		for _, name := range names {
			// A mistake in some other file need not stand in the way.
			if f, err := w.parse(name); err == nil && name != first.Path && !edition.IsTest(name) {
				own = append(own, f)
			}
		}
		edit(p, s, own)
		return p.render(own, s.Imports())
	})
}

// exerciseFile returns the file that holds e, whatever the learner calls it.
func (p *plan) exerciseFile(b *book.Book, e *book.Exercise, wholeFile bool) (*godecl.File, error) {
	name, homes := p.w.spelling(e.Path()), p.w.homes(e.Chapter.Dir(), "")
	for _, function := range slices.Backward(e.Functions) {
		name = cmp.Or(homes[function], name)
	}
	if p.w.exists(name) {
		f, err := p.w.parse(name)
		if !wholeFile || !errors.As(err, new(*SyntaxError)) {
			return f, err
		}
		p.notef("%s did not parse, so the whole file began again from the starter; your version is in %s", name, p.savedAs(name))
	}
	fresh, err := edition.Chapter(b, e.Chapter, edition.None)
	if err != nil {
		return nil, err
	}
	text, _, err := withoutMoved(name, fresh[e.Path()], p.w.homes(e.Chapter.Dir(), name))
	if err != nil {
		return nil, err
	} else if text == nil {
		text = []byte("package " + e.Chapter.Package + "\n")
	}
	return godecl.Parse(name, string(text))
}

func (w *Workspace) parse(name string) (*godecl.File, error) {
	source, err := w.readFile(name)
	if err != nil {
		return nil, err
	}
	f, err := godecl.Parse(name, edition.Normalize(source))
	if err != nil {
		return nil, &SyntaxError{Path: name, Cause: err}
	}
	return f, nil
}

func (p *plan) render(files []*godecl.File, imports []godecl.Import) error {
	for _, f := range files {
		text, err := f.Render(imports...)
		if err != nil {
			return err
		}
		p.put(f.Path, []byte(edition.DropTakenSuggestions(text)))
	}
	return nil
}

// place replaces name wherever the learner has moved it, or adds it if it has gone.
func place(own []*godecl.File, name, text string) {
	if d := godecl.Find(name, own...); d != nil {
		d.Replace(text)
	} else {
		own[0].Append(text)
	}
}

// freeNames numbers the helpers' names until each is unused, or already
// declared just as the solution has it.
func freeNames(helpers []*godecl.Decl, own []*godecl.File) map[string]string {
	suffixes := map[string]string{}
	clashes := func(helper *godecl.Decl) bool {
		return slices.ContainsFunc(helper.Names, func(name string) bool {
			theirs := godecl.Find(renamed(name, suffixes), own...)
			return theirs != nil && shortHash(theirs.Text()) != shortHash(helper.Renamed(suffixes))
		})
	}
	// One at a time, since renaming a helper changes the text of its callers.
	for {
		i := slices.IndexFunc(helpers, clashes)
		if i < 0 {
			return suffixes
		}
		for _, name := range helpers[i].Names {
			if name != "_" {
				number, _ := strconv.Atoi(suffixes[godecl.Reference(name)])
				suffixes[godecl.Reference(name)] = strconv.Itoa(max(number, 1) + 1)
			}
		}
	}
}

func renamed(name string, suffixes map[string]string) string {
	receiver, method, isMethod := strings.Cut(name, ".")
	if !isMethod {
		return name + suffixes[name]
	}
	return receiver + suffixes[receiver] + "." + method + suffixes["."+method]
}
