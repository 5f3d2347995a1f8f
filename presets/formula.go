package presets

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"isinglass/engine"
)

// formula is a number computed from a run. True is 1 and false 0; NaN is a
// number that is not known yet, which no comparison holds for.
type formula func(*engine.Snapshot) float64

func truthy(v float64) bool { return v != 0 && !math.IsNaN(v) }

func number(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

var operators = map[token.Token]func(a, b float64) float64{
	token.ADD:  func(a, b float64) float64 { return a + b },
	token.SUB:  func(a, b float64) float64 { return a - b },
	token.MUL:  func(a, b float64) float64 { return a * b },
	token.QUO:  func(a, b float64) float64 { return a / b },
	token.EQL:  func(a, b float64) float64 { return number(a == b) },
	token.NEQ:  func(a, b float64) float64 { return number(a < b || a > b) },
	token.LSS:  func(a, b float64) float64 { return number(a < b) },
	token.LEQ:  func(a, b float64) float64 { return number(a <= b) },
	token.GTR:  func(a, b float64) float64 { return number(a > b) },
	token.GEQ:  func(a, b float64) float64 { return number(a >= b) },
	token.LAND: func(a, b float64) float64 { return number(truthy(a) && truthy(b)) },
	token.LOR:  func(a, b float64) float64 { return number(truthy(a) || truthy(b)) },
}

// compile borrows Go's syntax for arithmetic, comparisons, && || and !.
func compile(source string) (formula, error) {
	tree, err := parser.ParseExpr(source)
	if err != nil {
		offset := 0
		if problems, ok := errors.AsType[scanner.ErrorList](err); ok {
			offset = problems[0].Pos.Offset
		}
		return nil, fmt.Errorf("%s is not a formula such as pl.false == 0 && lambda < 1", excerpt(source, offset))
	}
	return compileNode(tree, source)
}

// excerpt quotes a short formula whole, and a long one only around the byte at offset.
func excerpt(source string, offset int) string {
	const reach = 30
	if len(source) <= 2*reach {
		return strconv.Quote(source)
	}
	offset = min(offset, len(source))
	from, to := max(offset-reach, 0), min(offset+reach, len(source))
	part := strings.ToValidUTF8(source[from:to], "")
	if from > 0 {
		part = "..." + part
	}
	if to < len(source) {
		part += "..."
	}
	return fmt.Sprintf("%q, at character %d,", part, 1+utf8.RuneCountInString(source[:offset]))
}

func compileNode(node ast.Expr, source string) (formula, error) {
	const longestName = 60 // far beyond any quantity's, so that only an error shows the cut
	switch n := node.(type) {
	case *ast.ParenExpr:
		return compileNode(n.X, source)
	case *ast.BasicLit:
		if v, err := strconv.ParseFloat(n.Value, 64); err == nil {
			return func(*engine.Snapshot) float64 { return v }, nil
		}
	case *ast.Ident:
		return quantity("", shorten(n.Name, longestName))
	case *ast.SelectorExpr:
		if method, ok := n.X.(*ast.Ident); ok {
			return quantity(shorten(method.Name, longestName), shorten(n.Sel.Name, longestName))
		}
	case *ast.UnaryExpr:
		zero := &ast.BasicLit{Value: "0"}
		if op, ok := map[token.Token]token.Token{token.SUB: token.SUB, token.NOT: token.EQL}[n.Op]; ok {
			return compileNode(&ast.BinaryExpr{X: zero, Op: op, Y: n.X}, source)
		}
	case *ast.BinaryExpr:
		if op := operators[n.Op]; op != nil {
			left, err := compileNode(n.X, source)
			if err != nil {
				return nil, err
			}
			right, err := compileNode(n.Y, source)
			return func(s *engine.Snapshot) float64 { return op(left(s), right(s)) }, err
		}
	}
	return nil, fmt.Errorf("%s may hold only numbers, quantities, + - * / && || ! and comparisons", excerpt(source, offsetOf(node)))
}

// offsetOf returns where a node stands in its formula. Positions count from 1.
func offsetOf(node ast.Expr) int {
	if binary, ok := node.(*ast.BinaryExpr); ok {
		return int(binary.OpPos) - 1
	}
	return int(node.Pos()) - 1
}
