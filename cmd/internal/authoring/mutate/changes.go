package mutate

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// A change is one mechanical mutation of a declaration's code.
type change struct {
	offset    int    // where it begins
	what      string // "> becomes >="
	code      string // the whole declaration, changed
	dropsLock bool
}

// A changer collects the changes to one declaration.
type changer struct {
	code    string
	start   token.Pos
	changes []change
}

func changesTo(code string) ([]change, error) {
	const header = "package p;"
	syntax, err := parser.ParseFile(token.NewFileSet(), "", header+code, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	c := &changer{code: code, start: syntax.FileStart + token.Pos(len(header))}
	var statements []ast.Stmt
	for node := range ast.Preorder(syntax.Decls[0]) {
		switch node := node.(type) {
		case *ast.IfStmt:
			c.force(node.Cond)
		case *ast.BinaryExpr:
			c.swap(node.OpPos, node.Op)
		case *ast.AssignStmt:
			c.swap(node.TokPos, node.Tok)
		case *ast.IncDecStmt:
			c.swap(node.TokPos, node.Tok)
		case *ast.BasicLit:
			if n, err := strconv.ParseUint(node.Value, 0, 63); err == nil {
				c.replace(node.Pos(), node.Value, strconv.FormatUint(n+1, 10))
			}
		case *ast.Ident:
			if node.Name == "true" || node.Name == "false" {
				c.replace(node.Pos(), node.Name, strconv.FormatBool(node.Name == "false"))
			}
		case *ast.BlockStmt:
			statements = append(statements, node.List...)
		case *ast.CaseClause:
			statements = append(statements, node.Body...)
		}
	}
	c.dropStatements(statements)
	slices.SortStableFunc(c.changes, func(a, b change) int { return a.offset - b.offset })
	return c.changes, nil
}

func (c *changer) offset(pos token.Pos) int { return int(pos - c.start) }

func (c *changer) text(node ast.Node) string {
	return c.code[c.offset(node.Pos()):c.offset(node.End())]
}

func (c *changer) replace(pos token.Pos, old, replacement string) {
	at := c.offset(pos)
	c.changes = append(c.changes, change{
		offset: at, what: old + " becomes " + replacement, code: c.code[:at] + replacement + c.code[at+len(old):],
	})
}

// wrap surrounds nodes, which must be in order. Dead code is left in place,
// since removing it would often leave a variable unused.
func (c *changer) wrap(what, before, after string, nodes ...ast.Node) *change {
	code := c.code
	for _, node := range slices.Backward(nodes) {
		code = code[:c.offset(node.Pos())] + before + c.text(node) + after + code[c.offset(node.End()):]
	}
	c.changes = append(c.changes, change{offset: c.offset(nodes[0].Pos()), what: what, code: code})
	return &c.changes[len(c.changes)-1]
}

func (c *changer) force(condition ast.Expr) {
	c.wrap("always", "true || (", ")", condition)
	c.wrap("never", "false && (", ")", condition)
}

func (c *changer) swap(pos token.Pos, operator token.Token) {
	swaps := strings.Fields(`< <=  <= <  > >=  >= >  == !=  != ==  && ||  || &&
		+ -  - +  * /  / *  % /  & |  | &  ^ &  &^ &  << >>  >> <<
		+= -=  -= +=  *= /=  /= *=  |= &=  &= |=  ^= &=  &^= &=  <<= >>=  >>= <<=  ++ --  -- ++`)
	for pair := range slices.Chunk(swaps, 2) {
		if pair[0] == operator.String() {
			c.replace(pos, pair[0], pair[1])
		}
	}
}

// dropStatements drops each statement alone, and then all uses of a lock together.
func (c *changer) dropStatements(statements []ast.Stmt) {
	slices.SortFunc(statements, func(a, b ast.Stmt) int { return int(a.Pos() - b.Pos()) })
	var locks []string
	uses := map[string][]ast.Node{}
	for _, statement := range statements {
		if !canDrop(statement) {
			continue
		}
		lock, isLock := c.lockOf(statement)
		c.wrap("dropped", "if false { ", " }", statement).dropsLock = isLock
		if isLock {
			if uses[lock] = append(uses[lock], statement); len(uses[lock]) == 2 {
				locks = append(locks, lock)
			}
		}
	}
	for _, lock := range locks {
		c.wrap("dropped with its unlock", "if false { ", " }", uses[lock]...).dropsLock = true
	}
}

func canDrop(statement ast.Stmt) bool {
	switch statement := statement.(type) {
	case *ast.ExprStmt, *ast.IncDecStmt, *ast.DeferStmt, *ast.BranchStmt:
		return true
	case *ast.AssignStmt:
		return statement.Tok != token.DEFINE
	case *ast.ReturnStmt:
		return len(statement.Results) == 0
	}
	return false
}

// lockOf recognises calls such as s.mu.Lock(t) and unlockTwo(a, b) by name, and
// returns what a lock and its unlock have in common.
func (c *changer) lockOf(statement ast.Stmt) (string, bool) {
	var call *ast.CallExpr
	switch statement := statement.(type) {
	case *ast.DeferStmt:
		call = statement.Call
	case *ast.ExprStmt:
		call, _ = statement.X.(*ast.CallExpr)
	}
	if call == nil {
		return "", false
	}
	var owner, name string
	switch function := call.Fun.(type) {
	case *ast.SelectorExpr:
		owner, name = c.text(function.X), function.Sel.Name
	case *ast.Ident:
		name = function.Name
	}
	name = strings.TrimPrefix(strings.ToLower(name), "un")
	return owner + "." + name, strings.HasPrefix(name, "lock")
}
