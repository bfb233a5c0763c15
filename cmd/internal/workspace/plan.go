package workspace

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/letsbuild/letsbuild/site/edition"
)

// A plan is the files that a command means to write or delete.
type plan struct {
	w      *Workspace
	files  map[string][]byte // nil deletes
	links  map[string]string // those of files that, if new, are to be symbolic links
	notes  []string
	undoes int
}

func (w *Workspace) newPlan() *plan {
	return &plan{w: w, files: map[string][]byte{}, links: map[string]string{}}
}

// put plans a text file, keeping the line ends of the one that it replaces.
func (p *plan) put(name string, text []byte) {
	old, err := p.w.readFile(name)
	switch {
	case err == nil && edition.Normalize(old) == string(text):
		text = old
	case bytes.Contains(old, []byte("\r\n")):
		text = bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	}
	p.putExactly(name, text)
}

func (p *plan) putAll(files edition.Files) {
	for name, text := range files {
		p.put(name, text)
	}
}

func (p *plan) putExactly(name string, data []byte) { p.files[name] = append([]byte{}, data...) }

func (p *plan) remove(name string) { p.files[name] = nil }

// copyTo plans a copy of a file in another folder, and returns the copy's name.
func (p *plan) copyTo(dir, name string) (string, error) {
	data, err := p.w.readFile(name)
	to := dir + "/" + path.Base(name)
	p.putExactly(to, data)
	return to, err
}

// moveTo is like copyTo, but a link goes as a link, still leading to its file.
func (p *plan) moveTo(dir, name string) error {
	to, err := p.copyTo(dir, name)
	p.remove(name)
	if link, _ := os.Readlink(p.w.Path(name)); filepath.IsAbs(link) {
		p.links[to] = link
	} else if link != "" {
		p.links[to], _ = filepath.Rel(p.w.Path(dir), filepath.Join(p.w.Path(path.Dir(name)), link))
	}
	return err
}

func (p *plan) notef(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}

// noteLoss says what the plan so far does to a file that the learner wrote in,
// and where that writing will be. It is silent if the file stays as it is.
func (p *plan) noteLoss(name, what string) {
	data, planned := p.files[name]
	if old, _ := p.w.readIfExists(name); planned && old != nil && edition.Normalize(old) != edition.Normalize(data) {
		p.notef("%s %s; your version is in %s", name, what, p.savedAs(name))
	}
}

func (p *plan) savedAs(name string) string { return backupDir(p.w.lastBackup()+1) + "/files/" + name }

// avoidTwins removes each file whose name differs only in case from one that
// the plan makes. Go refuses such a pair, and many disks cannot hold one.
func (p *plan) avoidTwins() error {
	for _, name := range slices.Sorted(maps.Keys(p.files)) {
		twin := p.w.spelling(name)
		if p.files[name] == nil || twin == name {
			continue
		}
		if data, planned := p.files[twin]; data != nil {
			return fmt.Errorf("%s and the book's %s differ only in case; rename yours", twin, path.Base(name))
		} else if !planned {
			p.remove(twin)
			p.noteLoss(twin, "gives way to "+path.Base(name))
		}
	}
	return nil
}
