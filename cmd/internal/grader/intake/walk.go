package intake

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/charset"
	"github.com/letsbuild/letsbuild/cmd/internal/workspace"
)

// Limits on one submission. The manual states them.
const (
	maxBytes        = 200 << 20 // all archives, unpacked
	maxEntries      = 20_000
	maxArchiveDepth = 3
	maxFolderDepth  = 32
	maxGoFile       = 1 << 20
	maxGoBytes      = 16 << 20
	maxPath         = 4096
	maxListBytes    = 16 << 20 // a zip's list of files, or a tar's headers
)

var (
	errTooLarge = fmt.Errorf("it unpacks to more than %d MB", maxBytes>>20)
	errTooMany  = fmt.Errorf("it holds more than %d files", maxEntries)
	errLongList = fmt.Errorf("a zip's list of files is longer than %d MB", maxListBytes>>20)
)

// A source is a Go file found in a submission.
type source struct {
	folders  []string // from the top of the submission; an archive counts as a folder
	name     string
	text     []byte // UTF-8 with \n line ends
	modified time.Time
	order    int64
}

func (s *source) path() string { return path.Join(path.Join(s.folders...), s.name) }

// A walker collects the Go files of one submission, within the limits.
type walker struct {
	sources   []*source
	manifests [][]byte
	notes     []string
	order     int64

	entries, bytes, goBytes int64
}

var goFile = regexp.MustCompile(`(?i)^[^_].*\.go(\.txt)?$`)

func (w *walker) walk(n *node, folders []string, archives int) error {
	where := path.Join(path.Join(folders...), n.name)
	switch {
	case n.escapes:
		return fmt.Errorf("the path %q leaves its folder", n.name)
	case len(folders) > maxFolderDepth:
		return fmt.Errorf("its folders are nested more than %d deep", maxFolderDepth)
	case n.special:
		w.notes = append(w.notes, where+" is a link or a device, and was not opened")
	case n.list != nil:
		children, err := n.list()
		if err != nil {
			return err
		}
		return w.walkAll(children, append(slices.Clip(folders), n.name), archives)
	case isArchive(n):
		return w.walkArchive(n, folders, archives+1)
	case n.name == workspace.ManifestFile && n.size <= maxGoFile:
		if text, err := w.readGo(n); err == nil { // the work can be graded without it
			w.manifests = append(w.manifests, text)
		}
	case goFile.MatchString(n.name):
		if n.size > maxGoFile {
			w.notes = append(w.notes, fmt.Sprintf("%s is over %d MB, and was not read", where, maxGoFile>>20))
			return nil
		}
		text, err := w.readGo(n)
		if err != nil {
			return fmt.Errorf("%s: %w", where, err)
		}
		w.sources = append(w.sources, &source{folders, n.name, text, n.modified, w.order})
	}
	return nil
}

func (w *walker) walkAll(nodes []*node, folders []string, archives int) error {
	if w.entries += int64(len(nodes)); w.entries > maxEntries {
		return errTooMany
	}
	ours := []string{"go-test-harness", "testdata"}
	if slices.ContainsFunc(nodes, func(n *node) bool { return n.name == "go.mod" }) {
		ours = append(ours, "cmd", "site") // the rest of a clone
	}
	for _, n := range nodes {
		if junk(n) || n.list != nil && slices.Contains(ours, strings.ToLower(n.name)) {
			continue
		}
		if err := w.walk(n, folders, archives); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) readGo(n *node) ([]byte, error) {
	if w.goBytes += n.size; w.goBytes > maxGoBytes {
		return nil, fmt.Errorf("the Go files add up to more than %d MB", maxGoBytes>>20)
	}
	r, err := n.open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	data, err := io.ReadAll(io.LimitReader(r, maxGoFile+1))
	text, _ := charset.Decode(data)
	return []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)), err
}

// errUnreadable marks an archive that is broken rather than hostile: the rest
// of the submission may still hold the work.
var errUnreadable = errors.New("could not be opened")

func (w *walker) walkArchive(n *node, folders []string, depth int) error {
	if depth > maxArchiveDepth {
		return fmt.Errorf("its archives are nested more than %d deep", maxArchiveDepth)
	}
	if n.size > maxBytes {
		return errTooLarge
	}
	f, err := randomAccess(n)
	var root *node
	if err != nil {
		err = fmt.Errorf("%w: %w", errUnreadable, err)
	} else {
		defer func() { _ = f.Close() }()
		root, err = w.unpack(f, n)
	}
	if errors.Is(err, errUnreadable) {
		w.notes = append(w.notes, fmt.Sprintf("%s %v", path.Join(path.Join(folders...), n.name), err))
		return nil
	}
	if err != nil {
		return err
	}
	root.name = n.name
	return w.walk(root, folders, depth)
}

// unpack goes by content, since students rename archives to get them accepted.
func (w *walker) unpack(f file, n *node) (*node, error) {
	head := make([]byte, 262)
	_, _ = f.ReadAt(head, 0) // a short file matches no signature
	stream := io.NewSectionReader(f, 0, n.size)
	switch {
	case bytes.HasPrefix(head, []byte{0x1f, 0x8b}):
		r, err := gzip.NewReader(bufio.NewReader(stream))
		if err != nil {
			return nil, fmt.Errorf("%w: %w", errUnreadable, err)
		}
		return w.tarTree(r)
	case string(head[257:]) == "ustar":
		return w.tarTree(stream)
	case !bytes.HasPrefix(head, []byte("PK")):
		return nil, fmt.Errorf("%w: it is not a zip or tar archive", errUnreadable)
	}
	// archive/zip holds the whole list in memory before its length can be checked.
	list := &meteredFile{f, maxListBytes}
	z, err := openZip(list, n.size)
	if list.left < 0 {
		return nil, errLongList
	}
	list.left = math.MaxInt64
	if err != nil {
		return nil, fmt.Errorf("%w: it is damaged or cut short", errUnreadable)
	}
	if len(z.File) > maxEntries {
		return nil, errTooMany
	}
	// Declared sizes can be trusted: archive/zip fails on reading past one.
	for _, entry := range z.File {
		if w.bytes += int64(min(entry.UncompressedSize64, maxBytes+1)); w.bytes > maxBytes {
			return nil, errTooLarge
		}
	}
	return zipTree(z), nil
}

// tarTree keeps in memory the entries that the walk may open, as a tar cannot be reread.
func (w *walker) tarTree(r io.Reader) (*node, error) {
	// Headers have no declared total, and gzip can hold gigabytes of them.
	stream := &io.LimitedReader{R: r, N: maxBytes + maxListBytes}
	t, archive, kept := newTree(), tar.NewReader(stream), int64(0)
	for range maxEntries {
		h, err := archive.Next()
		if stream.N == 0 {
			return nil, errTooLarge
		}
		if err == io.EOF {
			return t.root, nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return nil, fmt.Errorf("%w: %w", errUnreadable, err)
		}
		if w.bytes += min(h.Size, maxBytes+1); w.bytes > maxBytes {
			return nil, errTooLarge
		}
		if len(h.Name) > maxPath {
			return nil, fmt.Errorf("a tar holds a path of more than %d bytes", maxPath)
		}
		if h.Typeflag == tar.TypeDir || h.Typeflag == tar.TypeXGlobalHeader {
			t.add(h.Name, nil)
			continue
		}
		n := &node{size: h.Size, modified: h.ModTime, special: h.Typeflag != tar.TypeReg}
		var data []byte
		if base := path.Base(h.Name); (goFile.MatchString(base) || base == workspace.ManifestFile) && h.Size <= maxGoFile || archiveSuffix.MatchString(h.Name) {
			if kept += h.Size; kept > maxGoBytes {
				return nil, fmt.Errorf("a tar holds more than %d MB of Go files and archives", maxGoBytes>>20)
			}
			if data, err = io.ReadAll(archive); err != nil {
				return nil, fmt.Errorf("%w: %w", errUnreadable, err)
			}
		}
		n.open = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }
		t.add(h.Name, n)
	}
	return nil, errTooMany
}

type file interface {
	io.ReaderAt
	io.Closer
}

// A meteredFile fails once it has been asked for too many bytes.
type meteredFile struct {
	file
	left int64
}

func (m *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	if m.left -= int64(len(p)); m.left < 0 {
		return 0, errLongList
	}
	return m.file.ReadAt(p, offset)
}

// randomAccess opens n. An archive inside another goes to a temporary file,
// so that memory does not depend on its size.
func randomAccess(n *node) (file, error) {
	if n.path != "" {
		return os.Open(n.path)
	}
	r, err := n.open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	f, err := os.CreateTemp("", "letsbuild-archive-")
	if err != nil {
		return nil, err
	}
	if _, err := io.Copy(f, r); err != nil {
		return nil, errors.Join(err, tempFile{f}.Close())
	}
	return tempFile{f}, nil
}

type tempFile struct{ *os.File }

func (f tempFile) Close() error { return errors.Join(f.File.Close(), os.Remove(f.Name())) }
