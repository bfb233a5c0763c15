package results

import (
	"archive/zip"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// CanvasFeedback is the file for Canvas's "Re-Upload Submissions".
const CanvasFeedback = "canvas-feedback.zip"

// HasUploads reports whether any row's work came from Canvas as a file.
func (g *Grades) HasUploads() bool {
	return slices.ContainsFunc(g.Rows, func(r Row) bool { return r.Upload != "" })
}

// writeCanvas names each student's feedback as the download named their latest
// file. Canvas finds the student by the two numbers in that name.
func (g *Grades) writeCanvas(dir string) error {
	file := filepath.Join(dir, CanvasFeedback)
	if !g.HasUploads() {
		return os.RemoveAll(file)
	}
	return WriteFile(file, func(w io.Writer) error {
		z := zip.NewWriter(w)
		for i, row := range g.Rows {
			if row.Upload == "" {
				continue
			}
			if err := addFeedback(z, row.Upload, g.FeedbackFor(&g.Rows[i])); err != nil {
				return err
			}
		}
		return z.Close()
	})
}

// addFeedback wraps the text in a zip if the name is a zip's: Canvas shows the
// file under the name that the student gave it, and it must open.
func addFeedback(z *zip.Writer, name, text string) error {
	w, err := z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
	if err != nil {
		return err
	}
	if !strings.EqualFold(path.Ext(name), ".zip") {
		_, err = io.WriteString(w, text)
		return err
	}
	inner := zip.NewWriter(w)
	if err := addFeedback(inner, "feedback.txt", text); err != nil {
		return err
	}
	return inner.Close()
}
