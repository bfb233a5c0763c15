package intake

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	starter = "package table // starter\n"
	mine    = "package table // mine\n"
	older   = "package table // older\n"
	home    = "chapters/03-table/"
)

var chapters = []Chapter{
	{Dir: "01-counting", Package: "counting", Starter: map[string][]byte{"runtime.go": []byte("package counting\n")}},
	{
		Dir: "03-table", Package: "table",
		Starter:  map[string][]byte{"table.go": []byte(starter), "runtime.go": []byte(starter)},
		Supplied: map[string][]byte{"supplied.go": []byte(starter)},
	},
}

type files map[string]string

func (f files) zip() string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, _ := z.Create(name)
		_, _ = w.Write([]byte(f[name]))
	}
	_ = z.Close()
	return b.String()
}

func (f files) tgz() string {
	var b bytes.Buffer
	gz := gzip.NewWriter(&b)
	w := tar.NewWriter(gz)
	for name, text := range f {
		_ = w.WriteHeader(&tar.Header{Name: name, Size: int64(len(text))})
		_, _ = w.Write([]byte(text))
	}
	_, _ = w.Close(), gz.Close()
	return b.String()
}

func (f files) write(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range f {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func open(t *testing.T, path string) *Batch {
	t.Helper()
	b, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = b.Close() })
	return b
}

func readZip(t *testing.T, archive string) (Work, error) {
	t.Helper()
	b := open(t, filepath.Join(files{"ana.zip": archive}.write(t), "ana.zip"))
	if len(b.Submissions) != 1 || b.Submissions[0].Name != "ana" {
		t.Fatalf("got %d submissions, want only ana's", len(b.Submissions))
	}
	return b.Submissions[0].Read(chapters)
}

func TestTheStudentsFileIsFound(t *testing.T) {
	for name, c := range map[string]struct {
		in   files
		note string
	}{
		"as it should be":  {files{home + "table.go": mine}, ""},
		"wrapped on a Mac": {files{"a/b/" + home + "table.go": mine, "__MACOSX/a/b/" + home + "._table.go": "x"}, ""},
		"zip in a zip":     {files{"work.zip": files{home + "table.go": mine}.zip()}, ""},
		"tar in a zip":     {files{"work.tar.gz": files{"./" + home + "table.go": mine}.tgz()}, ""},
		"renamed tar":      {files{"work.zip": files{home + "table.go": mine}.tgz()}, ""},
		"backslashes":      {files{`w\chapters\03-table\table.go`: mine}, ""},
		"not UTF-8 names":  {files{"\x9abung/" + home + "table.go": mine}, ""},
		"other case":       {files{"Chapters/03-Table/TABLE.GO": mine}, "Chapters/03-Table/TABLE.GO as chapters/03-table/table.go"},
		"loose":            {files{"table.go": mine}, "read ana.zip/table.go as"},
		"saved as text":    {files{home + "table.go.txt": mine}, "table.go.txt as"},
		"BOM and CRLF":     {files{home + "table.go": "\uFEFF" + strings.ReplaceAll(mine, "\n", "\r\n")}, ""},
		"UTF-16":           {files{home + "table.go": "\xff\xfe" + strings.Join(strings.Split(mine, ""), "\x00") + "\x00"}, ""},
		"a second copy":    {files{home + "table.go": older, home + "table (1).go": mine}, "marks the later copy"},
		"a backup copy":    {files{home + "table.go": mine, home + "table copy.go": older}, "table copy.go: the other is named as a backup"},
		"a fresh starter":  {files{home + "table.go": mine, home + "table (1).go": starter}, "untouched starter"},
		"a backup folder":  {files{home + "table.go": mine, "old/table.go": older, "old/help.go": older}, "left out ana.zip/old/help.go"},
		"our own backups":  {files{home + "table.go": mine, ".letsbuild/backups/" + home + "table.go": older}, ""},
		"a clone":          {files{home + "table.go": mine, "solutions/03-table/table.go": older, "go.mod": "", "cmd/table/x.go": older}, ""},
		"tests":            {files{home + "table.go": mine, home + "a_test.go": older, home + "a_test (1).go": older}, ""},
		"a supplied file":  {files{home + "table.go": mine, home + "Supplied.go": older}, ""},
		"a broken archive": {files{home + "table.go": mine, "notes.rar": "Rar!"}, "notes.rar could not be opened"},
	} {
		t.Run(name, func(t *testing.T) {
			work, err := readZip(t, c.in.zip())
			got := work.Chapters["03-table"]
			if err != nil || len(work.Chapters) != 1 || len(got) != 1 || string(got["table.go"]) != mine {
				t.Errorf("got %q, %v; want only table.go, holding %q", work.Chapters, err, mine)
			}
			if notes := strings.Join(work.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("notes = %q, want %q", notes, c.note)
			}
		})
	}
}

func TestLooseFilesOfOneNameArePlacedByPackage(t *testing.T) {
	work, err := readZip(t, files{"runtime.go": mine, "runtime-1.go": "package counting // 1\n", "help.go": mine}.zip())
	if err != nil || len(work.Chapters["03-table"]) != 2 || string(work.Chapters["01-counting"]["runtime.go"]) != "package counting // 1\n" {
		t.Errorf("got %q, %v", work.Chapters, err)
	}
}

func TestALongNameIsNotCutIntoATestFiles(t *testing.T) {
	long := strings.Repeat("a", maxName-len("_test")) + "_testing.go"
	work, err := readZip(t, files{home + "table.go": mine, home + long: mine}.zip())
	names := slices.Collect(maps.Keys(work.Chapters["03-table"]))
	if err != nil || len(names) != 2 || strings.Contains(fmt.Sprint(names), "_test.go") {
		t.Errorf("got %q, %v; want two files, and neither a test", names, err)
	}
}

func TestNoFileIsNamedForAWindowsDevice(t *testing.T) {
	work, err := readZip(t, files{home + "aux.go": mine, home + "NUL.go": mine, home + "com1.go": mine, home + "dbg/con.go": "package dbg"}.zip())
	want := []string{home + "auxx.go", home + "com1x.go", home + "dbg/conx.go", home + "nulx.go"}
	if got := work.Files().Paths(); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestRefusals(t *testing.T) {
	sound := files{home + "table.go": mine}.zip()
	many := files{"go.mod": ""}
	for i := range maxEntries {
		many[fmt.Sprint("f", i, "/")] = ""
	}
	longList := files{}
	for i := range 300 {
		longList[fmt.Sprint(i, strings.Repeat("a", 60_000))] = ""
	}
	var bomb bytes.Buffer
	z := zip.NewWriter(&bomb)
	_, _ = z.CreateRaw(&zip.FileHeader{Name: "a.go", UncompressedSize64: 1 << 62})
	_ = z.Close()
	for _, c := range []struct{ archive, want string }{
		{files{"w/" + home + "table.go": mine, "../x": ""}.zip(), `"../x" leaves its folder`},
		{files{home + "table.go": mine, `w\..\..\x`: ""}.zip(), "leaves its folder"},
		{files{home + "table.go": mine, "/etc/x": ""}.zip(), "leaves its folder"},
		{files{"w.tgz": files{"../x": ""}.tgz()}.zip(), "leaves its folder"},
		{files{"a.zip": files{"b.zip": files{"c.zip": sound}.zip()}.zip()}.zip(), "nested more than 3 deep"},
		{files{strings.Repeat("a/", 40) + "table.go": mine}.zip(), "nested more than 32 deep"},
		{many.zip(), "more than 20000 files"},
		{files{"go.mod": "", "w.zip": longList.zip()}.zip(), "list of files is longer than 16 MB"},
		{files{"w.tgz": files{strings.Repeat("a", 5000): ""}.tgz()}.zip(), "path of more than 4096 bytes"},
		{bomb.String(), "more than 200 MB"},
		{sound[:len(sound)/2], "damaged or cut short"},
		{"", "not a zip or tar archive"},
		{files{"essay.pdf": ""}.zip(), "no chapter's Go files are in ana.zip"},
		{files{"go.mod": "", "solutions/03-table/table.go": mine}.zip(), "solutions folder is never taken"},
	} {
		if _, err := readZip(t, c.archive); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestALinkIsNotFollowed(t *testing.T) {
	dir := files{"ana/" + home + "table.go": mine, "ben/" + home + "runtime.go": older}.write(t)
	if err := os.Symlink(filepath.Join(dir, "ana", home, "table.go"), filepath.Join(dir, "ben", home, "table.go")); err != nil {
		t.Skip(err)
	}
	work, err := open(t, dir).Submissions[1].Read(chapters)
	if err != nil || work.Chapters["03-table"]["table.go"] != nil || len(work.Notes) != 1 {
		t.Errorf("got %q, %v; want ben's link noted and not read", work, err)
	}
}

func TestDownloads(t *testing.T) {
	sound, old := files{home + "table.go": mine}.zip(), files{home + "table.go": older}.zip()
	for name, c := range map[string]struct {
		in   files
		want []string
	}{
		"class": {
			files{"ana/" + home + "table.go": mine, "ben.zip": sound, "cy/essay.pdf": "", "roster.csv": "", "di.go": mine},
			[]string{"folder [{ana  }] ok", "folder [{ben  }] ok", "folder [{cy  }] refused", "folder [{di.go  }] ok"},
		},
		"canvas": {
			files{
				"doejane_12345_99_work.zip": old, "doejane_LATE_12345_100_work-1.zip": sound,
				"roeé_222_987_01_table.go": mine, "team_7_333_987_table.go": mine, "x_444_text.html": "",
				"LATE_anon_a1B2c_987_table.go": mine,
			},
			[]string{
				"canvas [{anon a1B2c }] late ok", "canvas [{doejane 12345 }] late ok", "canvas [{roeé 222 }] ok",
				"canvas [{team_7 333 }] ok", "canvas [{x 444 }] refused",
			},
		},
		"moodle": {
			files{
				"Ana B_1_assignsubmission_file/w.zip": sound, "Ana B_1_assignsubmission_onlinetext/onlinetext.html": "",
				"Ben_2_assignsubmission_file_/table.go": mine, "Cy_3_assignsubmission_file_w.zip": sound,
			},
			[]string{"moodle [{Ana B 1 }] ok", "moodle [{Ben 2 }] ok", "moodle [{Cy 3 }] ok"},
		},
		"gradescope": {
			files{
				"assignment_1_export/submission_7/table.go": mine,
				"assignment_1_export/submission_metadata.yml": "submission_7:\n  :submitters:\n  - :name: Ana\n    :sid: 007\n" +
					"    :email: a@example.edu\n  - :name: Ben\n  :score: 0.0\nsubmission_8:\n  :submitters:\n  - :name: Cy\n",
			},
			[]string{"gradescope [{Ana 007 a@example.edu} {Ben  }] ok", "gradescope [{Cy  }] refused"},
		},
	} {
		for form, dir := range map[string]string{"unpacked": c.in.write(t), "zipped": files{"download.zip": c.in.zip()}.write(t)} {
			var got []string
			for _, s := range open(t, dir).Submissions {
				line := fmt.Sprint(s.System, s.Students)
				if s.Late {
					line += " late"
				}
				if work, err := s.Read(chapters); err != nil {
					line += " refused"
				} else if slices.ContainsFunc(slices.Collect(maps.Values(work.Chapters["03-table"])), func(b []byte) bool { return string(b) == mine }) {
					line += " ok"
				}
				got = append(got, strings.Replace(line, "[", " [", 1))
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("%s, %s:\n got %q\nwant %q", name, form, got, c.want)
			}
		}
	}
}

func TestAnEscapingPathInADownloadRefusesOnlyItsOwner(t *testing.T) {
	b := open(t, files{"d.zip": files{
		"Ana_1_assignsubmission_file/table.go": mine,
		"Ben_2_assignsubmission_file/table.go": mine, "Ben_2_assignsubmission_file/../../x": "",
	}.zip()}.write(t))
	_, ana := b.Submissions[0].Read(chapters)
	_, ben := b.Submissions[1].Read(chapters)
	if ana != nil || ben == nil {
		t.Errorf("Ana: %v; Ben: %v; want only Ben refused", ana, ben)
	}
}
