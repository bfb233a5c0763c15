package intake

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/cmd/internal/grader/results"
)

func TestNamesThatOnlyLookLikeCanvas(t *testing.T) {
	for _, names := range []string{
		"CS_301_1_ada CS_301_1_bo CS_301_1_chao", "cs_301_1_ada.zip cs_301_1_bo.zip", "cs_301_1_ada cs_301_2_bo", "CS_301_1_ada",
		"ada_2026_10_lab.zip bo_2026_10_lab.zip", "lab_1_1001_ada lab_1_1002_bo lab_1_1003_chao",
	} {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(names) {
			file := filepath.Join(dir, name)
			if filepath.Ext(name) == "" {
				file = filepath.Join(file, "table.go")
			}
			if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o755), os.WriteFile(file, nil, 0o644)); err != nil {
				t.Fatal(err)
			}
		}
		batch, err := Open(dir)
		if err != nil || len(batch.Submissions) != len(strings.Fields(names)) || batch.Submissions[0].System != results.Folder {
			t.Errorf("%s: got %v, %v", names, batch.Notes, err)
		}
		_ = batch.Close()
	}
}
