package engine

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var namesAFlag = regexp.MustCompile(`(^|[^-\w])--([a-z]|%s|$)`)

// A program that uses the library has no --flags; the commands add theirs.
func TestNoTextInTheLibraryNamesAFlag(t *testing.T) {
	files, texts := token.NewFileSet(), 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			literal, ok := node.(*ast.BasicLit)
			if !ok || literal.Kind != token.STRING {
				continue
			}
			texts++
			if text, _ := strconv.Unquote(literal.Value); namesAFlag.MatchString(text) {
				t.Errorf("%s: %s", files.Position(literal.Pos()), literal.Value)
			}
		}
		return nil
	})
	if err != nil || texts == 0 {
		t.Fatalf("%d texts were read: %v", texts, err)
	}
}
