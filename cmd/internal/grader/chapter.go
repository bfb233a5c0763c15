package grader

import (
	"bytes"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// An outcome is one chapter of one submission.
type outcome struct {
	marks []results.Mark
	notes []string
}

func (o *outcome) notef(format string, args ...any) {
	o.notes = append(o.notes, fmt.Sprintf(format, args...))
}

// allMarked gives each of k's exercises the same status, and no points.
func allMarked(k *kit, status results.Status, message string) outcome {
	var o outcome
	for _, e := range k.Exercises {
		o.marks = append(o.marks, results.Mark{ID: e.Number, Status: status, Message: message})
	}
	return o
}

func anyFile(files code, has func([]byte) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(files)), has)
}

// recordsVariable names the file through which the harness reports.
const recordsVariable = "LETSBUILD_RECORDS"

// forgesRecords catches the plainest imitation of the harness, and only that.
func forgesRecords(source []byte) bool { return bytes.Contains(source, []byte(recordsVariable)) }

func (m *module) gradeChapter(ctx context.Context, k *kit, work intake.Work, cumulative bool) (outcome, error) {
	switch files := work.Chapters[k.Folder]; {
	case files == nil:
		return allMarked(k, results.Missing, ""), nil
	case anyFile(files, edition.IsBorrowed):
		return allMarked(k, results.Borrowed, fmt.Sprintf(
			"This is the book's solution, and earns nothing. To get your own files back: letsbuild borrow --return %d", k.Number)), nil
	case anyFile(files, forgesRecords):
		return allMarked(k, results.NotBuilt, "a chapter may not name "+recordsVariable+", through which the tests report"), nil
	}
	a := attempt{module: m, kit: k, own: map[*kit]code{}, earlier: map[*kit]code{}, broken: map[string]string{}}
	a.own[k] = a.complete(k, work.Chapters[k.Folder])
	for _, layer := range m.kits[:slices.Index(m.kits, k)] {
		if files := work.Chapters[layer.Folder]; files != nil && !anyFile(files, edition.IsBorrowed) && !anyFile(files, forgesRecords) {
			a.earlier[layer] = a.complete(layer, files)
		}
	}
	if cumulative {
		maps.Copy(a.own, a.earlier)
	}
	report, err := m.check(ctx, k, a.own)
	if err == nil && !cumulative {
		report, err = a.overOwnHelpers(ctx, report)
	}
	if err == nil {
		report, err = a.withAlteredFiles(ctx, report, work)
	}
	for err == nil && a.setAsideBroken(report.Problems) {
		report, err = m.check(ctx, k, a.own)
	}
	if err != nil {
		return outcome{}, err
	}
	for i, e := range k.Exercises {
		a.marks = append(a.marks, a.mark(e, report.Verdicts[i]))
	}
	return a.outcome, nil
}

// An attempt is the search for a build of one chapter that tests as much of
// the student's code as can be compiled.
type attempt struct {
	outcome
	module  *module
	kit     *kit
	own     map[*kit]code     // the student's code that is in the build
	earlier map[*kit]code     // the student's earlier chapters
	broken  map[string]string // compile errors, by the exercise file that was set aside
}

// complete adds the starter for an exercise file that was not handed in,
// unless its functions were only moved.
func (a *attempt) complete(k *kit, files code) code {
	all := maps.Clone(files)
	for _, name := range k.ExerciseFiles() {
		if files[name] != nil {
			continue
		}
		declared := functions(slices.Collect(maps.Values(files))...)
		if !slices.ContainsFunc(functions(k.starter[name]), func(f string) bool { return slices.Contains(declared, f) }) {
			all[name] = k.starter[name]
			if k == a.kit {
				a.notef("%s/%s was not handed in", k.Dir(), name)
			}
		}
	}
	return all
}

// functions returns the names, with receivers, of what the sources declare.
func functions(sources ...[]byte) []string {
	var names []string
	for _, source := range sources {
		syntax, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
		for _, decl := range syntax.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			name := f.Name.Name
			if f.Recv != nil && len(f.Recv.List) > 0 {
				for node := range ast.Preorder(f.Recv.List[0].Type) {
					if receiver, ok := node.(*ast.Ident); ok {
						name = receiver.Name + "." + name
						break
					}
				}
			}
			names = append(names, name)
		}
	}
	return names
}

// overOwnHelpers rescues a chapter that calls something which the student
// added to an earlier one, and which the reference therefore lacks.
func (a *attempt) overOwnHelpers(ctx context.Context, first *verdict.Report) (*verdict.Report, error) {
	undefined := func(p verdict.Problem) bool { return strings.Contains(p.Message, "undefined") }
	if len(a.earlier) == 0 || !slices.ContainsFunc(first.Problems, undefined) {
		return first, nil
	}
	own := maps.Clone(a.earlier)
	own[a.kit] = a.own[a.kit]
	report, err := a.module.check(ctx, a.kit, own)
	if err != nil || report.Verdicts[0].Status == verdict.Broken {
		return first, err
	}
	a.notef("chapter %d compiles only over the submission's own earlier chapters, and was graded over those", a.kit.Number)
	return report, nil
}

// withAlteredFiles rescues a chapter that needs a change to a supplied file,
// such as a new field. Tests lean on those files, so the note asks for a look.
func (a *attempt) withAlteredFiles(ctx context.Context, first *verdict.Report, work intake.Work) (*verdict.Report, error) {
	own, names := map[*kit]code{}, []string{}
	for layer, files := range a.own {
		own[layer] = maps.Clone(files)
		for name, data := range work.Altered[layer.Folder] {
			if !forgesRecords(data) {
				own[layer][name], names = data, append(names, layer.Dir()+"/"+name)
			}
		}
	}
	if len(first.Problems) == 0 || len(names) == 0 {
		return first, nil
	}
	report, err := a.module.check(ctx, a.kit, own)
	if err != nil || report.Verdicts[0].Status == verdict.Broken {
		return first, err
	}
	slices.Sort(names)
	a.notef("chapter %d compiles only with the submission's own %s, and was graded with that; an instructor should read the change",
		a.kit.Number, strings.Join(names, " and "))
	return report, nil
}

// setAsideBroken takes out of the build what the problems blame, so that the
// rest can be graded. It reports whether there is something new to try.
func (a *attempt) setAsideBroken(problems []verdict.Problem) bool {
	for _, layer := range a.module.kits {
		blamed := func(p verdict.Problem) bool {
			return path.Dir(p.File) == layer.Dir() || p.File == "" && strings.Contains(p.Message, layer.Folder)
		}
		if layer != a.kit && a.own[layer] != nil && slices.ContainsFunc(problems, blamed) {
			delete(a.own, layer)
			a.notef("chapter %d does not compile, so chapter %d was graded over the reference's", layer.Number, a.kit.Number)
			return true
		}
	}
	files, broken := maps.Clone(a.own[a.kit]), map[string]string{}
	for _, p := range problems {
		name := path.Base(p.File)
		if path.Dir(p.File) == a.kit.Dir() && a.kit.starter[name] != nil && a.broken[name] == "" {
			files[name] = a.kit.starter[name]
			broken[name] = strings.TrimSpace(broken[name] + "\n" + p.String())
		}
	}
	if len(broken) == 0 || len(broken)+len(a.broken) == len(a.kit.starter) {
		return false
	}
	a.own[a.kit] = files
	maps.Copy(a.broken, broken)
	return true
}

func (a *attempt) mark(e *book.Exercise, v verdict.Verdict) results.Mark {
	mark := results.Mark{ID: e.Number, Status: results.Failed, Message: explain(v)}
	compileError := a.broken[e.File]
	for _, other := range a.kit.Exercises {
		if compileError == "" && other.Number == v.Stub {
			compileError = a.broken[other.File]
		}
	}
	switch {
	case compileError != "":
		mark.Status, mark.Message = results.NotBuilt, compileError
	case v.Status == verdict.Pass:
		mark.Status, mark.Score, mark.Message = results.Passed, e.Points, ""
	case v.Status == verdict.Broken:
		mark.Status = results.NotBuilt
	case v.Status == verdict.Unwritten && v.Stub == e.Number:
		mark.Status, mark.Message = results.NotWritten, ""
	case v.Status == verdict.Unwritten:
		mark.Status, mark.Message = results.NotWritten, fmt.Sprintf("Its tests reached exercise %s, which is not written.", v.Stub)
	}
	mark.Message = strings.ReplaceAll(mark.Message, a.module.root+"/", "")
	return mark
}

// explain puts a verdict into words, of a length that 200 of them can afford.
func explain(v verdict.Verdict) string {
	text := clip(v.Message, 4000)
	if v.Case != "" {
		text = "Failing case: " + v.Case + "\n\n" + text
	}
	if v.Output != "" {
		text += "\n\nThe code printed:\n" + clip(v.Output, 500)
	}
	return text
}

func clip(text string, limit int) string {
	if len(text) <= limit {
		return strings.TrimRight(text, "\n")
	}
	return strings.ToValidUTF8(text[:limit], "") + "…"
}
