package workspace

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/gofrs/flock"

	"github.com/letsbuild/letsbuild/site/edition"
)

// A change is prepared in stagingDir: the old files, the new ones, and a list.
// Renaming that folder to a backup's name is the one step that commits it. The
// new files are then renamed into place, by the next run if this one is killed.
const (
	stagingDir = backupsDir + "/staging"
	pendingDir = "pending"
	lockWait   = 20 * time.Second
)

// A Result says what a command changed.
type Result struct {
	Changed []string // sorted paths; none if all was already so
	Backup  int      // the number of the backup that holds them as they were
	Notes   []string // what the learner should look at
}

// A plan is the files that a command means to write or delete.
type plan struct {
	w      *Workspace
	files  map[string][]byte // nil deletes
	notes  []string
	undoes int
}

// put plans a text file, keeping the line ends of the one that it replaces.
func (p *plan) put(name string, text []byte) {
	old, err := os.ReadFile(p.w.Path(name))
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

func (p *plan) notef(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}

// change makes and carries out a plan, with other runs locked out throughout.
func (w *Workspace) change(command string, makePlan func(*plan) error) (Result, error) {
	unlock, err := w.lock()
	if err != nil {
		return Result{}, err
	}
	defer unlock()
	if w.interrupted() {
		if err := w.finish(w.lastBackup()); err != nil {
			return Result{}, err
		}
	}
	if err := w.readManifest(); err != nil {
		return Result{}, err
	}
	p := &plan{w: w, files: map[string][]byte{}}
	if err := makePlan(p); err != nil {
		return Result{}, err
	}
	result, err := w.commit(command, p)
	if err != nil {
		_ = os.RemoveAll(w.Path(stagingDir))
		return Result{}, fmt.Errorf("nothing was changed: %w", err)
	}
	if result.Backup != 0 {
		if err := w.finish(result.Backup); err != nil {
			return Result{}, err
		}
	}
	return result, w.readManifest()
}

func (w *Workspace) lock() (unlock func(), err error) {
	if err := os.MkdirAll(w.Path(StateDir), 0o777); err != nil {
		return nil, fmt.Errorf("nothing was changed: %w", err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockWait)
	defer cancel()
	lock := flock.New(w.Path(StateDir + "/lock"))
	if _, err := lock.TryLockContext(ctx, 10*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return nil, errors.New("another letsbuild is changing this workspace; try again when it has finished")
	} else if err != nil {
		return nil, fmt.Errorf("nothing was changed: %w", err)
	}
	return func() { _ = lock.Unlock() }, nil
}

// readIfExists returns nil for a missing file, and never for an empty one.
func (w *Workspace) readIfExists(name string) ([]byte, error) {
	data, err := os.ReadFile(w.Path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return append([]byte{}, data...), err
}

func sameFile(a, b []byte) bool { return (a == nil) == (b == nil) && bytes.Equal(a, b) }

func (w *Workspace) commit(command string, p *plan) (Result, error) {
	if err := os.RemoveAll(w.Path(stagingDir)); err != nil {
		return Result{}, err
	}
	result := Result{Notes: p.notes}
	backup := Backup{Format: format, Command: command, Time: time.Now(), Undoes: p.undoes}
	for _, name := range slices.Sorted(maps.Keys(p.files)) {
		old, err := w.readIfExists(name)
		if err != nil {
			return Result{}, err
		}
		data := p.files[name]
		if sameFile(old, data) {
			continue
		}
		// A new workspace holds nobody's work, so it need not wait on the disk.
		durable := command != initCommand
		if err := w.write(stagingDir+"/files/"+name, old, durable); err != nil {
			return Result{}, err
		}
		if err := w.write(stagedName(stagingDir, len(backup.Files)), data, durable); err != nil {
			return Result{}, err
		}
		backup.Files = append(backup.Files, backedUpFile{Path: name, Created: old == nil, Deleted: data == nil, Left: edition.Hash(data)})
		result.Changed = append(result.Changed, name)
	}
	// An undo is recorded even so, or the next would choose the same backup.
	if len(backup.Files) == 0 && p.undoes == 0 {
		return result, nil
	}
	list, err := json.MarshalIndent(backup, "", "  ")
	if err != nil {
		return Result{}, err
	}
	if err := w.write(stagingDir+"/backup.json", list, true); err != nil {
		return Result{}, err
	}
	if err := os.MkdirAll(w.Path(stagingDir+"/"+pendingDir), 0o777); err != nil {
		return Result{}, err
	}
	result.Backup = w.lastBackup() + 1
	return result, w.step(func() error { return os.Rename(w.Path(stagingDir), w.Path(backupDir(result.Backup))) })
}

func stagedName(dir string, index int) string {
	return dir + "/" + pendingDir + "/" + strconv.Itoa(index)
}

func (w *Workspace) step(do func() error) error {
	if w.beforeStep != nil {
		if err := w.beforeStep(); err != nil {
			return err
		}
	}
	return do()
}

func (w *Workspace) write(name string, data []byte, durable bool) error {
	if data == nil {
		return nil
	}
	return w.step(func() error {
		if err := os.MkdirAll(filepath.Dir(w.Path(name)), 0o777); err != nil {
			return err
		}
		file, err := os.Create(w.Path(name))
		if err != nil {
			return err
		}
		if _, err = file.Write(data); err == nil && durable {
			err = file.Sync()
		}
		return errors.Join(err, file.Close())
	})
}

func (w *Workspace) interrupted() bool { return w.exists(backupDir(w.lastBackup()) + "/" + pendingDir) }

// finish carries out what is left of a committed change.
func (w *Workspace) finish(number int) error {
	backup, err := w.readBackup(number)
	if err != nil {
		return err
	}
	for i, file := range backup.Files {
		if err := w.step(func() error { return w.install(backupDir(number), i, file) }); err != nil {
			return fmt.Errorf("%q is half done, and the next command will finish it; your files are safe in %s: %w",
				backup.Command, backupDir(number), err)
		}
	}
	return w.step(func() error { return os.RemoveAll(w.Path(backupDir(number) + "/" + pendingDir)) })
}

func (w *Workspace) install(dir string, index int, file backedUpFile) error {
	current, err := w.readIfExists(file.Path)
	if err != nil {
		return err
	}
	saved, err := w.readIfExists(dir + "/files/" + file.Path)
	if err != nil {
		return err
	}
	target, staged := w.Path(file.Path), stagedName(dir, index)
	switch {
	case !sameFile(current, saved):
		return nil // done already, or edited since the backup and so not ours to replace
	case file.Deleted:
		if err := os.Remove(target); err != nil {
			return err
		}
		_ = os.Remove(filepath.Dir(target)) // if that was its last file
		return nil
	case !w.exists(staged):
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	if info, err := os.Stat(target); err == nil {
		_ = os.Chmod(w.Path(staged), info.Mode())
	}
	return os.Rename(w.Path(staged), target)
}
