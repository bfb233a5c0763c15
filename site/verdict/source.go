package verdict

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"iter"
	"maps"
	"slices"
	"strings"
)

// Code is the learner's Go files in a program, by their paths from the module's root.
type Code map[string][]byte

// nodes yields all of the learner's syntax with its place, for the two cases in
// which no stack can give the line.
func nodes(code Code) iter.Seq2[ast.Node, Frame] {
	return func(yield func(ast.Node, Frame) bool) {
		for _, name := range slices.Sorted(maps.Keys(code)) {
			positions := token.NewFileSet()
			syntax, _ := parser.ParseFile(positions, "", code[name], parser.SkipObjectResolution)
			for _, decl := range syntax.Decls {
				function := "init"
				if f, ok := decl.(*ast.FuncDecl); ok {
					function = f.Name.Name
				}
				for node := range ast.Preorder(decl) {
					if !yield(node, Frame{File: name, Line: positions.Position(node.Pos()).Line, Function: function}) {
						return
					}
				}
			}
		}
	}
}

// exitCalls returns the calls that could have ended the program.
func exitCalls(code Code) []Frame {
	exits := []string{"os.Exit", "log.Fatal", "log.Fatalf", "log.Fatalln"}
	var frames []Frame
	for node, at := range nodes(code) {
		if s, ok := node.(*ast.SelectorExpr); ok && slices.Contains(exits, fmt.Sprint(s.X, ".", s.Sel)) {
			frames = append(frames, at)
		}
	}
	return frames[:min(len(frames), maxFrames)]
}

// loopLine corrects the line of a frame that is caught in a loop that does
// nothing. The compiler reduces one to a jump, and gives the jump a stray line.
func loopLine(caught Frame, code Code) int {
	line := 0
	for node, at := range nodes(code) {
		loop, ok := node.(*ast.ForStmt)
		inFunction := at.File == caught.File && strings.HasSuffix("."+caught.Function, "."+at.Function)
		if ok && inFunction && isIdle(loop) && (line == 0 || at.Line <= caught.Line) {
			line = at.Line
		}
	}
	return cmp.Or(line, caught.Line)
}

// loopsAround returns the first line of each loop that one of the frames stands in.
func loopsAround(frames []Frame, code Code) (loops []Frame) {
	for _, frame := range frames {
		positions := token.NewFileSet()
		syntax, _ := parser.ParseFile(positions, "", append([]byte{}, code[frame.File]...), parser.SkipObjectResolution)
		for node := range ast.Preorder(syntax) {
			switch node.(type) {
			case *ast.ForStmt, *ast.RangeStmt:
				if first := positions.Position(node.Pos()).Line; first <= frame.Line && frame.Line <= positions.Position(node.End()).Line {
					loops = append(loops, Frame{File: frame.File, Line: first})
				}
			}
		}
	}
	return loops
}

func isIdle(loop *ast.ForStmt) bool {
	for node := range ast.Preorder(loop) {
		switch node.(type) {
		case *ast.CallExpr, *ast.BranchStmt, *ast.ReturnStmt:
			return false
		}
	}
	return loop.Cond == nil || loop.Post == nil && len(loop.Body.List) == 0
}
