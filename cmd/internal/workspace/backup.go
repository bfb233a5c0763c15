package workspace

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/letsbuild/letsbuild/site/edition"
)

const (
	backupsDir  = StateDir + "/backups"
	undoCommand = "undo"
)

// A Backup is the files that one command changed, as they were before it.
type Backup struct {
	Format  int            `json:"format"`
	Command string         `json:"command"`
	Time    time.Time      `json:"time"`
	Undoes  int            `json:"undoes,omitempty"` // the backup that the command brought back
	Files   []backedUpFile `json:"files"`

	Number int  `json:"-"`
	Undone bool `json:"-"`
}

type backedUpFile struct {
	Path    string `json:"path"`
	Created bool   `json:"created,omitempty"`
	Deleted bool   `json:"deleted,omitempty"`
	Link    string `json:"link,omitempty"` // where the link that was created or deleted leads
	Left    string `json:"left"`           // the hash of what the command left there
}

func backupDir(number int) string { return fmt.Sprintf("%s/%04d", backupsDir, number) }

// backupNumbers returns the newest first.
func (w *Workspace) backupNumbers() []int {
	entries, _ := os.ReadDir(w.Path(backupsDir))
	var numbers []int
	for _, entry := range entries {
		if number, err := strconv.Atoi(entry.Name()); err == nil {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	slices.Reverse(numbers)
	return numbers
}

func (w *Workspace) lastBackup() int { return append(w.backupNumbers(), 0)[0] }

func (w *Workspace) lastCommand() string {
	backup, _ := w.readBackup(w.lastBackup())
	return backup.Command
}

func (w *Workspace) readBackup(number int) (Backup, error) {
	backup := Backup{Number: number}
	data, err := w.readFile(backupDir(number) + "/backup.json")
	if err == nil {
		err = json.Unmarshal(data, &backup)
	}
	if backup.Format > format {
		return backup, newerError(fmt.Sprintf("backup format %d", backup.Format), fmt.Sprintf("format %d", format))
	}
	for _, file := range backup.Files {
		if !filepath.IsLocal(file.Path) {
			err = fmt.Errorf("%q is outside the workspace", file.Path)
		}
	}
	if err != nil {
		return backup, fmt.Errorf("%s is damaged (%w); move that folder away to go on without it", backupDir(number), err)
	}
	return backup, nil
}

// Backups returns the backups that can be brought back, newest first.
func (w *Workspace) Backups() ([]Backup, error) {
	var backups []Backup
	undone := map[int]bool{}
	for _, number := range w.backupNumbers() {
		backup, err := w.readBackup(number)
		if err != nil {
			return nil, err
		}
		if backup.Undone = undone[number]; !backup.Undone {
			undone[backup.Undoes] = true
		}
		if backup.Command != initCommand {
			backups = append(backups, backup)
		}
	}
	return backups, nil
}

// Undo brings back a backup, and returns it. Number 0 means the latest command
// that still stands, so that repeating it goes further back. What Undo replaces
// is itself backed up.
func (w *Workspace) Undo(number int) (Backup, Result, error) {
	var chosen Backup
	result, err := w.change(undoCommand, func(p *plan) error {
		backups, err := w.Backups()
		if err != nil {
			return err
		}
		i := slices.IndexFunc(backups, func(b Backup) bool {
			return b.Number == number || number == 0 && !b.Undone && b.Undoes == 0
		})
		if i < 0 && number == 0 {
			return errors.New("there is nothing to undo")
		} else if i < 0 {
			return &Refusal{fmt.Sprintf("there is no backup %d", number), "undo --list"}
		}
		chosen = backups[i]
		p.undoes = chosen.Number
		for _, file := range chosen.Files {
			if err := p.bringBack(chosen, file); err != nil {
				return err
			}
			if now, _ := w.readIfExists(file.Path); now != nil && edition.Hash(now) != file.Left {
				p.noteLoss(file.Path, "had changed since")
			}
		}
		if slices.ContainsFunc(backups[:i], func(b Backup) bool { return b.Command == updateCommand && !b.Undone }) {
			p.notef("this backup is older than your last update; if a chapter no longer compiles, update again")
		}
		return nil
	})
	return chosen, result, err
}

func (p *plan) bringBack(backup Backup, file backedUpFile) error {
	if file.Created {
		p.remove(file.Path)
		return nil
	}
	data, err := p.w.readFile(backupDir(backup.Number) + "/files/" + file.Path)
	if err != nil {
		return fmt.Errorf("backup %d is incomplete, so nothing was changed: %w", backup.Number, err)
	}
	p.putExactly(file.Path, data)
	p.links[file.Path] = file.Link
	return nil
}

// asLeft reports whether a file is as the last command to write it left it.
func (w *Workspace) asLeft(name string) bool {
	data, _ := w.readFile(name)
	for _, number := range w.backupNumbers() {
		backup, _ := w.readBackup(number)
		if i := slices.IndexFunc(backup.Files, func(file backedUpFile) bool { return file.Path == name }); i >= 0 {
			return backup.Files[i].Left == edition.Hash(data)
		}
	}
	return false
}
