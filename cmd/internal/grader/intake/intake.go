// Package intake finds the submissions in whatever an instructor was given,
// and each student's files in whatever the student handed in. It only reads.
package intake

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
)

// A Submission is what one student or group handed in. Its files are not
// opened until Read.
type Submission struct {
	results.Origin
	uploads []upload
}

// An upload is one file or folder of a submission. A later one has a higher order.
type upload struct {
	*node
	order int64
}

// A Batch is the submissions found under some paths.
type Batch struct {
	Submissions []*Submission
	Notes       []string // how each path was understood, and what was passed over

	open []io.Closer
}

// Open finds the submissions under paths. Close the batch after reading them.
func Open(paths ...string) (*Batch, error) {
	b := &Batch{}
	for _, p := range paths {
		n, err := statNode(p)
		if err == nil {
			err = b.add(filepath.ToSlash(filepath.Clean(p)), n)
		}
		if err != nil {
			return nil, errors.Join(err, b.Close())
		}
	}
	return b, nil
}

// One takes everything under path as a single submission, whatever it looks like.
func One(path string) (*Submission, error) {
	n, err := statNode(path)
	if err != nil {
		return nil, err
	}
	s := plain(n.name, path, n)
	return s, s.readAutograderMetadata(path)
}

// Close releases the archives that the submissions are read from.
func (b *Batch) Close() error {
	var errs []error
	for _, c := range b.open {
		errs = append(errs, c.Close())
	}
	return errors.Join(errs...)
}

func statNode(path string) (*node, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	abs, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return diskNode(abs, info), nil
}

func plain(name, source string, n *node) *Submission {
	name = withoutArchiveSuffix(name)
	return &Submission{
		Origin:  results.Origin{Name: name, System: results.Folder, Source: source, Students: []results.Student{{Name: name}}},
		uploads: []upload{{node: n}},
	}
}

func (b *Batch) notef(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

// add goes down through wrapping folders and zips until it can tell what it has.
func (b *Batch) add(source string, top *node) error {
	if b.addNamed(path.Dir(source), []*node{top}) {
		return nil // one entry, taken out of a download
	}
	whole := plain(top.name, source, top)
	n, where, zips := top, source, 0
	for range maxFolderDepth {
		if isZip(n) {
			zips++
		}
		children, err := b.inside(n)
		if err != nil || zips > maxArchiveDepth || n.list == nil && !isZip(n) {
			break // reading it as one submission gives a row with the reason
		}
		children = slices.DeleteFunc(children, junk)
		if len(children) == 0 && n == top && top.list != nil {
			return fmt.Errorf("%s is empty", source)
		}
		if found, err := b.addDownload(where, children); found || err != nil {
			return err
		}
		members := b.members(children)
		if len(members) == 0 || slices.ContainsFunc(children, marksWorkspace) {
			break
		}
		if loose := slices.DeleteFunc(slices.Clone(children), func(n *node) bool { return !isGo(n) }); len(loose) > 0 {
			// Beside several workspaces, a loose file is one more student's.
			if countWorkspaces(members) < 2 {
				break
			}
			members = append(members, loose...)
		}
		if len(members) > 1 {
			b.addClass(where, members, children)
			return nil
		}
		n, where = members[0], path.Join(where, members[0].name)
		if zips == 0 {
			whole = plain(n.name, where, n) // a class of one is named for its member
		}
	}
	b.Submissions = append(b.Submissions, whole)
	return nil
}

// inside lists a folder or a zip.
func (b *Batch) inside(n *node) ([]*node, error) {
	if n.list != nil {
		return n.list()
	}
	if !isZip(n) {
		return nil, nil
	}
	if n.path == "" && n.size > maxBytes {
		return nil, errTooLarge
	}
	f, err := randomAccess(n)
	if err != nil {
		return nil, err
	}
	b.open = append(b.open, f)
	z, err := openZip(f, n.size)
	if err != nil {
		return nil, err
	}
	return zipTree(z).list()
}

var chapterFolder = regexp.MustCompile(`^\d\d-[A-Za-z]`)

// marksWorkspace reports whether n shows that its folder is one student's.
func marksWorkspace(n *node) bool {
	name := strings.ToLower(n.name)
	if n.escapes || name == "chapters" || name == "go.mod" {
		return true
	}
	if n.list == nil || !chapterFolder.MatchString(name) {
		return false
	}
	// "01-counting" holds tests or code; "01-ana" holds a workspace.
	children, _ := n.list()
	return slices.ContainsFunc(children, isGo)
}

func isGo(n *node) bool { return n.open != nil && goFile.MatchString(n.name) }

// countWorkspaces takes any archive for one.
func countWorkspaces(members []*node) (count int) {
	for _, n := range members {
		if n.list == nil {
			count++
		} else if children, _ := n.list(); slices.ContainsFunc(children, marksWorkspace) {
			count++
		}
	}
	return count
}

// members returns the children that could each be a submission.
func (b *Batch) members(children []*node) []*node {
	var members []*node
	for _, n := range children {
		if n.special && n.path != "" {
			// A link at this level is the instructor's own.
			if target, err := statNode(n.path); err == nil {
				n = target
			}
		}
		if n.list != nil || isArchive(n) {
			members = append(members, n)
		}
	}
	return members
}

func (b *Batch) addClass(where string, members, children []*node) {
	b.notef("%s: a folder of %d submissions", where, len(members))
	for _, n := range members {
		b.Submissions = append(b.Submissions, plain(n.name, path.Join(where, n.name), n))
	}
	for _, n := range children {
		if !slices.ContainsFunc(members, func(m *node) bool { return m.name == n.name }) {
			b.notef("%s: passed over %s, which is neither a folder nor an archive", where, n.name)
		}
	}
}
