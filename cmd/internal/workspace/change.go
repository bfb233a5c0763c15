package workspace

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/gofrs/flock"
	"github.com/rogpeppe/go-internal/robustio"

	"github.com/letsbuild/letsbuild/site/atomicfile"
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

// change makes and carries out a plan, with other runs locked out throughout.
func (w *Workspace) change(command string, makePlan func(*plan) error) (Result, error) {
	unlock, err := w.lock()
	if err != nil {
		return Result{}, err
	}
	defer unlock()
	if w.interrupted() {
		if err := w.finishOrRevert(w.lastBackup()); err != nil {
			return Result{}, err
		}
	}
	if err := w.readManifest(); err != nil {
		return Result{}, err
	}
	p := w.newPlan()
	if err := makePlan(p); err != nil {
		return Result{}, err
	}
	result, err := w.commit(command, p)
	if err != nil {
		_ = os.RemoveAll(w.Path(stagingDir))
		return Result{}, fmt.Errorf("nothing was changed: %w", err)
	}
	if result.Backup != 0 {
		if err := w.finishOrRevert(result.Backup); err != nil {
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

func (w *Workspace) commit(command string, p *plan) (Result, error) {
	if err := errors.Join(p.avoidTwins(), robustio.RemoveAll(w.Path(stagingDir))); err != nil {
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
		file := backedUpFile{Path: name, Created: old == nil, Deleted: data == nil, Left: edition.Hash(data)}
		if file.Deleted {
			file.Link, _ = os.Readlink(w.Path(name))
		} else if target, err := atomicfile.Resolve(w.Path(name)); err != nil {
			return Result{}, err
		} else if target != w.Path(name) && !file.Created {
			result.Notes = append(result.Notes, fmt.Sprintf("%s is a link, so the change is in %s", name, target))
		} else if file.Created {
			file.Link = p.links[name]
		}
		backup.Files = append(backup.Files, file)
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
	return result, w.step(func() error { return robustio.Rename(w.Path(stagingDir), w.Path(backupDir(result.Backup))) })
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
