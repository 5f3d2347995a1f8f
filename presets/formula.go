package presets

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"strconv"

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
		return nil, fmt.Errorf("%q is not a formula such as pl.false == 0 && lambda < 1", source)
	}
	return compileNode(tree, source)
}

func compileNode(node ast.Expr, source string) (formula, error) {
	switch n := node.(type) {
	case *ast.ParenExpr:
		return compileNode(n.X, source)
	case *ast.BasicLit:
		if v, err := strconv.ParseFloat(n.Value, 64); err == nil {
			return func(*engine.Snapshot) float64 { return v }, nil
		}
	case *ast.Ident:
		return quantity("", n.Name)
	case *ast.SelectorExpr:
		if method, ok := n.X.(*ast.Ident); ok {
			return quantity(method.Name, n.Sel.Name)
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
	return nil, fmt.Errorf("%q may hold only numbers, quantities, + - * / && || ! and comparisons", source)
}
