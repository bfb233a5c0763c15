package workspace

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"

	"github.com/letsbuild/letsbuild/site/atomicfile"
	"github.com/letsbuild/letsbuild/site/edition"
)

func (w *Workspace) interrupted() bool { return w.exists(backupDir(w.lastBackup()) + "/" + pendingDir) }

// finishOrRevert carries out what is left of a committed change. A file that is
// protected or in use may stay so, and every command would then fail in trying
// to finish, so in that case it takes back what was done.
func (w *Workspace) finishOrRevert(number int) error {
	backup, err := w.readBackup(number)
	if err != nil {
		return err
	}
	if err = w.finish(backup); err == nil {
		return nil
	}
	if atomicfile.Denied(err) && backup.Command != initCommand && w.revert(backup) == nil {
		return fmt.Errorf("%q changed nothing: %w", backup.Command, err)
	}
	return fmt.Errorf("%q is half done, and the next command will finish it; your files are safe in %s: %w",
		backup.Command, backupDir(number), err)
}

// revert is a change of its own, so that it too survives a kill.
func (w *Workspace) revert(backup Backup) error {
	p := w.newPlan()
	p.undoes = backup.Number
	for _, file := range backup.Files {
		now, err := w.readIfExists(file.Path)
		if err == nil && (now == nil) == file.Deleted && edition.Hash(now) == file.Left {
			if err := p.bringBack(backup, file); err != nil {
				return err
			}
		}
	}
	result, err := w.commit(undoCommand, p)
	if err != nil {
		return err
	}
	_ = os.RemoveAll(w.Path(backupDir(backup.Number) + "/" + pendingDir))
	if backup, err = w.readBackup(result.Backup); err != nil {
		return err
	}
	return w.finish(backup)
}

func (w *Workspace) finish(backup Backup) error {
	dir := backupDir(backup.Number)
	// Deletions go first: where case is ignored, a new file may have an old one's name.
	for _, deleting := range []bool{true, false} {
		for i, file := range backup.Files {
			if file.Deleted != deleting {
				continue
			}
			if err := w.step(func() error { return w.install(dir, i, file) }); err != nil {
				return err
			}
		}
	}
	return w.step(func() error { return robustio.RemoveAll(w.Path(dir + "/" + pendingDir)) })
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
		err := atomicfile.Remove(target)
		// Remove spares a folder that has other files, but not a link to one.
		if info, statErr := os.Lstat(filepath.Dir(target)); statErr == nil && info.Mode().Type() == fs.ModeDir {
			_ = os.Remove(filepath.Dir(target))
		}
		return err
	case !w.exists(staged), file.Link != "" && w.link(file):
		return nil
	}
	return atomicfile.Replace(w.Path(staged), target)
}

// link makes file a symbolic link, unless the system will not or the link would
// lead nowhere. The caller then writes a copy.
func (w *Workspace) link(file backedUpFile) bool {
	_ = os.MkdirAll(w.Path(path.Dir(file.Path)), 0o777)
	if os.Symlink(file.Link, w.Path(file.Path)) != nil {
		return false
	}
	_, err := os.Stat(w.Path(file.Path))
	if err != nil {
		_ = os.Remove(w.Path(file.Path))
	}
	return err == nil
}
