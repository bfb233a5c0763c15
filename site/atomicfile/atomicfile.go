// Package atomicfile replaces a file so that a reader sees the old contents or
// the new, never a part. A symbolic link stays a link, and a file keeps its mode.
// On Windows, where even a reader blocks a rename, it waits for up to two seconds.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/rogpeppe/go-internal/robustio"
)

// Write puts data in the file called name, making its folder if need be.
func Write(name string, data []byte) error {
	target, err := Resolve(name)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	draft := filepath.Join(filepath.Dir(target), ".draft-"+rand.Text()[:8])
	if err = os.WriteFile(draft, data, 0o666); err == nil {
		err = renameOver(draft, target)
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return explain(name, err)
}

// Replace moves the finished file draft to name, even on another disk.
func Replace(draft, name string) error {
	target, err := Resolve(name)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	if err := renameOver(draft, target); err == nil || Denied(err) {
		return explain(name, err)
	}
	data, err := os.ReadFile(draft)
	if err != nil {
		return err
	}
	if err := Write(name, data); err != nil {
		return err
	}
	return os.Remove(draft)
}

// Resolve returns the file that a write to name would change.
func Resolve(name string) (string, error) {
	if info, err := os.Lstat(name); err != nil || info.Mode()&fs.ModeSymlink == 0 {
		return name, nil
	}
	target, err := filepath.EvalSymlinks(name)
	if err != nil {
		return "", fmt.Errorf("%s is a link that leads nowhere; mend it or delete it: %w", name, err)
	}
	return target, nil
}

// Remove deletes the file called name or, if it is a link, only the link.
func Remove(name string) error {
	err := os.Remove(name)
	if Denied(err) {
		err = robustio.RemoveAll(name)
	}
	return explain(name, err)
}

// Denied reports whether err means that a file is protected or in use.
func Denied(err error) bool {
	return errors.Is(err, fs.ErrPermission) || robustio.IsEphemeralError(err) && !errors.Is(err, fs.ErrNotExist)
}

func renameOver(draft, target string) error {
	old, err := os.Stat(target)
	if err != nil {
		return robustio.Rename(draft, target)
	}
	_ = os.Chmod(draft, old.Mode().Perm())
	// Windows will not rename over a read-only file.
	unprotect := runtime.GOOS == "windows" && old.Mode()&0o200 == 0
	if unprotect {
		_ = os.Chmod(target, 0o666)
	}
	if err = robustio.Rename(draft, target); err != nil && unprotect {
		_ = os.Chmod(target, old.Mode().Perm())
	}
	return err
}

func explain(name string, err error) error {
	if !Denied(err) {
		return err
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the draft's name
	}
	return fmt.Errorf("cannot change %s (%w): close any program that has it open, check that you may write there, and try again", name, err)
}
