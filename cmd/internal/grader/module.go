package grader

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/runner"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/intake"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
	"github.com/letsbuild/letsbuild/cmd/internal/grader/sandbox"
	"github.com/letsbuild/letsbuild/site/book"
	"github.com/letsbuild/letsbuild/site/edition"
	"github.com/letsbuild/letsbuild/site/verdict"
)

// code is Go files by base name.
type code = map[string][]byte

// A kit is the instructor's side of one chapter.
type kit struct {
	*book.Chapter
	starter, reference code // the exercise files
	supplied, tests    code
	exercises          []verdict.Exercise
}

// A module is the one folder in which every submission is built, so that the
// harness and the reference are compiled once. Only the harness and the
// examples are on disk. The chapters come from an overlay, which leaves no
// test to be read and no later chapter to be imported.
type module struct {
	root, saved string
	edition     string
	kits        []*kit // up to the last assigned chapter
	sandbox     sandbox.Sandbox
	reused      atomic.Int64
}

func newModule(a Assignment, state string, box sandbox.Sandbox) (*module, error) {
	m := &module{root: filepath.Join(state, "module"), saved: filepath.Join(state, "runs"), sandbox: box}
	disk, err := edition.Harness(a.Book)
	if err != nil {
		return nil, err
	}
	if m.edition, err = edition.ID(a.Book); err != nil {
		return nil, err
	}
	disk["go.mod"] = edition.GoMod()
	for _, c := range a.Book.Chapters {
		if c.Number > a.Chapters[len(a.Chapters)-1].Number {
			break
		}
		k, err := newKit(a, c, disk)
		if err != nil {
			return nil, err
		}
		m.kits = append(m.kits, k)
	}
	if err := os.RemoveAll(m.root); err != nil {
		return nil, err
	}
	for name, data := range disk {
		name = filepath.Join(m.root, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			return nil, err
		}
		if err := os.WriteFile(name, data, 0o644); err != nil {
			return nil, err
		}
	}
	return m, os.MkdirAll(m.saved, 0o755)
}

// newKit sorts c's files, and adds to disk those that its tests may read.
func newKit(a Assignment, c *book.Chapter, disk edition.Files) (*kit, error) {
	stubs, err := edition.Chapter(a.Book, c, edition.None)
	if err != nil {
		return nil, err
	}
	solved, err := edition.Chapter(a.Book, c, edition.All)
	if err != nil {
		return nil, err
	}
	k := &kit{Chapter: c, starter: code{}, reference: code{}, supplied: code{}, tests: code{}}
	for name, data := range solved {
		switch base := path.Base(name); {
		case path.Dir(name) != c.Dir() || path.Ext(name) != ".go":
			disk[name] = data
		case edition.IsTest(base):
			k.tests[base] = data
		case slices.Contains(c.ExerciseFiles(), base):
			k.reference[base], k.starter[base] = data, stubs[name]
		default:
			k.supplied[base] = data
		}
	}
	var private []string
	for _, p := range a.Private {
		if p.Chapter == c {
			k.tests["zz_private_"+p.Name] = p.Source // sorts last, so that the public tests speak first
			private = append(private, p.Tests...)
		}
	}
	for _, e := range c.Exercises {
		own := slices.DeleteFunc(slices.Clone(private), func(test string) bool { return !strings.HasPrefix(test, e.TestPrefix()) })
		k.exercises = append(k.exercises, verdict.Exercise{ID: e.Number, Tests: slices.Concat(e.Tests, own)})
	}
	return k, nil
}

func (k *kit) wanted() intake.Chapter {
	return intake.Chapter{Dir: k.Folder, Package: k.Package, Starter: k.starter, Supplied: k.supplied}
}

// job is the checking of k, with the reference wherever own has no chapter.
func (m *module) job(k *kit, own map[*kit]code) runner.Job {
	overlay := gobuild.Overlay{}
	put := func(k *kit, files code) {
		for name, data := range files {
			overlay[k.Dir()+"/"+name] = data
		}
	}
	for _, layer := range m.kits[:slices.Index(m.kits, k)+1] {
		files := own[layer]
		if files == nil {
			files = layer.reference
		}
		put(layer, layer.supplied)
		put(layer, files)
	}
	put(k, k.tests)
	return runner.Job{
		Module: gobuild.Module{Root: m.root, Overlay: overlay, Env: []string{
			// Without -trimpath each results folder would compile the harness again.
			"GOFLAGS=-buildvcs=false -trimpath " + m.sandbox.BuildFlag(),
			"CGO_ENABLED=0", // the sandbox holds no C library
			// Every core has a build already. Sharing them out again and
			// collecting garbage would add a third to each.
			"GOMAXPROCS=1", "GOGC=off", "GOMEMLIMIT=256MiB",
		}},
		Dir:       k.Dir(),
		Exercises: k.exercises,
		Sandbox:   m.sandbox.Wrap,
		Env:       []string{}, // the instructor's environment may hold secrets
	}
}

// savedFormat changes whenever a saved run would be read or judged differently.
const savedFormat = 1

// remembered returns the report that an earlier run saved for the same code
// and tests, or else calls run and saves its report.
func (m *module) remembered(job runner.Job, run func() (*verdict.Report, error)) (*verdict.Report, error) {
	sum := sha256.New()
	_, _ = fmt.Fprintln(sum, savedFormat, m.edition, job.Dir, job.Exercises)
	for _, name := range slices.Sorted(maps.Keys(job.Module.Overlay)) {
		_, _ = fmt.Fprintln(sum, name, len(job.Module.Overlay[name]))
		sum.Write(job.Module.Overlay[name])
	}
	file := filepath.Join(m.saved, fmt.Sprintf("%x.json", sum.Sum(nil)))
	var saved verdict.Report
	if data, err := os.ReadFile(file); err == nil && json.Unmarshal(data, &saved) == nil && len(saved.Verdicts) == len(job.Exercises) {
		m.reused.Add(1)
		return &saved, nil
	}
	report, err := run()
	if err != nil {
		return nil, err
	}
	return report, results.WriteFile(file, func(w io.Writer) error { return json.NewEncoder(w).Encode(report) })
}

// checkReference makes sure that a failure in k will be the student's, and not
// that of the machine, the sandbox or a private test.
func (m *module) checkReference(ctx context.Context, k *kit, cores int) error {
	job := m.job(k, nil)
	job.Module.Env = append(job.Module.Env, fmt.Sprint("GOMAXPROCS=", cores))
	report, err := runner.Check(ctx, job)
	if err != nil {
		return err
	}
	if v := report.FirstUnpassed(); v != nil {
		return fmt.Errorf("the book's own solution does not pass %s here, so grading stopped. %s\n%s",
			v.Exercise, v.Test, explain(*v))
	}
	return nil
}

// check runs k's tests on a student's code.
func (m *module) check(ctx context.Context, k *kit, own map[*kit]code) (*verdict.Report, error) {
	job := m.job(k, own)
	return m.remembered(job, func() (*verdict.Report, error) {
		report, err := runner.Check(ctx, job)
		if err == nil || ctx.Err() != nil {
			return report, err
		}
		// Either the machine has failed or this code broke the compiler. The reference tells which.
		if err := m.checkReference(ctx, k, 1); err != nil {
			return nil, err
		}
		lines := strings.SplitN(err.Error(), "\n", 6)
		message := "the compiler gave up on this code, or went past its limits:\n" + strings.Join(lines[:min(len(lines), 5)], "\n")
		report = &verdict.Report{}
		for _, e := range k.exercises {
			report.Verdicts = append(report.Verdicts, verdict.Verdict{Exercise: e.ID, Status: verdict.Broken, Message: message})
		}
		return report, nil
	})
}
