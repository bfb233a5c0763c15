package workspace

import (
	"net/url"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/letsbuild/letsbuild/site/book"
)

// localLinks returns the files that a page links to.
func localLinks(t *testing.T, page string, markdown []byte) (targets []string) {
	t.Helper()
	_ = ast.Walk(goldmark.DefaultParser().Parse(text.NewReader(markdown)), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if link, ok := node.(*ast.Link); ok && entering {
			if u, err := url.Parse(string(link.Destination)); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if u.Scheme == "" && u.Path != "" {
				targets = append(targets, path.Join(path.Dir(page), u.Path))
			}
		}
		return ast.WalkContinue, nil
	})
	return targets
}

func TestNoLinkInAWorkspaceOrAHandoutIsDead(t *testing.T) {
	b, err := book.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	for kind, options := range map[string]Options{"workspace": {}, "handout": {Chapters: b.Chapters[2:3]}} {
		files, err := Files(b, options)
		if err != nil {
			t.Fatal(err)
		}
		names := files.Paths()
		for _, page := range names {
			if path.Ext(page) != ".md" {
				continue
			}
			for _, target := range localLinks(t, page, files[page]) {
				if !slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name+"/", target+"/") }) {
					t.Errorf("in a %s, %s links to %s, which is not there", kind, page, target)
				}
			}
			// A whole workspace must not get by on having had its links taken out.
			if written, err := b.ReadText(page); kind == "workspace" && strings.HasPrefix(page, "chapters/") && err == nil && written != string(files[page]) {
				t.Errorf("%s links to a page that no workspace has", page)
			}
		}
		if introduction := "chapters/README.md"; !slices.Contains(localLinks(t, introduction, files[introduction]), b.Chapters[2].Dir()+"/README.md") {
			t.Errorf("in a %s, the introduction has lost its link to chapter 3", kind)
		}
	}
}
