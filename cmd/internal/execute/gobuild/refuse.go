package gobuild

import (
	"bytes"
	"fmt"
	"go/parser"
	"go/token"
	"strconv"
	"strings"

	"github.com/letsbuild/letsbuild/site/verdict"
)

// refusedImports are the packages, with all below them, that a chapter may not
// import. No exercise needs one, and each is a way out of the test's process
// or into the harness.
var refusedImports = []string{
	"C", "embed", "flag", "net", "os/exec", "os/signal", "plugin", "runtime/cgo", "syscall", "testing", "unsafe",
}

// Refused returns what the packages' files, tests aside, do that no chapter may.
func Refused(packages []Package) []verdict.Problem {
	var problems []verdict.Problem
	for _, pkg := range packages {
		for _, file := range pkg.Files {
			if !file.IsTest() {
				problems = append(problems, refusedIn(file)...)
			}
		}
	}
	return problems
}

func refusedIn(file File) []verdict.Problem {
	if !file.IsCode() {
		return []verdict.Problem{{File: file.Name, Message: "a chapter's code must be Go; move this file out of the folder"}}
	}
	mode := parser.ImportsOnly
	if bytes.Contains(file.Data, []byte("//go:linkname")) {
		mode = parser.ParseComments
	}
	positions := token.NewFileSet()
	syntax, _ := parser.ParseFile(positions, "", file.Data, mode|parser.SkipObjectResolution)

	var problems []verdict.Problem
	refuse := func(pos token.Pos, message string) {
		at := positions.PositionFor(pos, false)
		problems = append(problems, verdict.Problem{File: file.Name, Line: at.Line, Column: at.Column, Message: message})
	}
	for _, spec := range syntax.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		if why := whyRefused(imported); why != "" {
			refuse(spec.Path.Pos(), fmt.Sprintf("a chapter may not import %q: %s", imported, why))
		}
	}
	for _, group := range syntax.Comments {
		for _, comment := range group.List {
			if strings.HasPrefix(comment.Text, "//go:linkname") {
				refuse(comment.Pos(), "a chapter may not use //go:linkname")
			}
		}
	}
	return problems
}

func whyRefused(imported string) string {
	for _, refused := range refusedImports {
		if imported == refused || strings.HasPrefix(imported, refused+"/") {
			return "no exercise needs it, and grading refuses it too"
		}
	}
	local, ok := strings.CutPrefix(imported, ModulePath+"/")
	if ok && !isChapter(local) && !strings.HasPrefix(local, "go-test-harness/") {
		return "it may build only on other chapters and the harness"
	}
	return ""
}
