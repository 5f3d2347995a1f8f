package modelfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/ising"
)

// readMatrix reads a square table, with or without names above and to its left.
func readMatrix(r io.Reader) (Network, error) {
	memory := budget.New(budget.Usable)
	table, err := source.Open(context.Background(), r, memory, source.Options{})
	if err != nil {
		return Network{}, err
	}
	defer table.Close()
	if table.Width > ising.MaxSpins+2 {
		return Network{}, tooManySpins(table.Width)
	}
	rows, width, err := readMatrixRows(table, memory)
	if err != nil || len(rows) == 0 {
		return Network{}, cmp.Or(err, source.ErrEmpty)
	}
	// The shape tells which names there are, even when the names are numbers.
	left, top := 0, 0
	corner, last := rows[0].Value(0), rows[len(rows)-1]
	if len(rows) > width {
		top = 1
	} else if len(rows) < width && last.Value(0).Kind == cell.Word {
		left = 1
	} else if len(rows) == width && width > 1 && (corner.Text == "" || corner.Kind == cell.Word) && namesAgree(rows) {
		left, top = 1, 1
	}
	n := width - left
	hasHeader := table.Names != nil || rows[0].CountsUp() || corner.Kind != cell.Number // and not one row of numbers too many
	if n < 1 || len(rows)-top != n || top > left && !hasHeader {
		return Network{}, errNotSquare
	}
	if n > ising.MaxSpins {
		return Network{}, tooManySpins(n)
	}
	names, matrix := make([]string, n), make([][]float64, n)
	var warnings []string
	// If all the cells on one side of the diagonal are missing, they are read as zeros.
	lacksUpper, lacksLower := blankSide(n, func(i, j int) bool { return rows[top+i].Value(left+j).Kind == cell.Missing })
	for i, row := range rows[top:] {
		var name []byte
		if top == 1 {
			name = rows[0].Cell(left + i)
		} else if left == 1 {
			name = row.Cell(0)
		}
		if names[i] = naming.Read(name); !utf8.Valid(name) && warnings == nil {
			warnings = []string{naming.LegacyWarning(names[i])}
		}
		matrix[i] = make([]float64, n)
		for j := range n {
			x, ok := cell.ParseNumber(row.Cell(left + j))
			if !ok {
				v := row.Value(left + j)
				x, ok = v.Number, v.Kind == cell.Number || v.Kind == cell.Missing && (lacksUpper && i < j || lacksLower && i > j)
			}
			if !ok || math.Abs(x) > maxParameter {
				return Network{}, fmt.Errorf("%s %d, column %d: %w", table.Unit, row.Line, left+j+1, badParameter(row.Value(left+j).Text))
			}
			matrix[i][j] = x
		}
	}
	return newNetwork(names, matrix, left == 1 && top == 1 && corner.Text == ZeroOneCorner, warnings)
}

var errNotSquare = errors.New("the file is neither a JSON model nor a square matrix of couplings")

// readMatrixRows returns the rows, and their width without trailing empty cells.
func readMatrixRows(table *source.Table, memory *budget.Budget) (rows []*source.Record, width int, err error) {
	if table.Names != nil {
		rows, width = append(rows, table.Names), table.Names.Used()
	}
	for {
		r := new(source.Record)
		if err := table.Next(r); errors.Is(err, io.EOF) {
			return rows, width, nil
		} else if err != nil {
			return nil, 0, err
		}
		rows = append(rows, r)
		if len(rows) > table.Width+1 {
			return nil, 0, errNotSquare
		}
		// The row, and its numbers in the matrix and in the model.
		if err := memory.Take(r.Size()+12*table.Width, 1); err != nil {
			return nil, 0, err
		}
		for i := width; i < table.Width; i++ {
			if len(r.Cell(i)) > 0 {
				width = i + 1
			}
		}
	}
}

// namesAgree reports whether the first column repeats the first row, or numbers the rows.
func namesAgree(rows []*source.Record) bool {
	same, numbered := true, true
	for i, row := range rows[1:] {
		same = same && naming.Read(row.Cell(0)) == naming.Read(rows[0].Cell(i+1))
		v := row.Value(0)
		numbered = numbered && v.Kind == cell.Number && v.Number == rows[1].Value(0).Number+float64(i)
	}
	return same || numbered
}
