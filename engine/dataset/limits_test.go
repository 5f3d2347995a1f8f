package dataset

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/infer"
)

// Each file is small, and grows in its own way once it is read.
func TestEveryFormatIsHeldToTheBudget(t *testing.T) {
	const limit = 1 << 20
	repeat := strings.Repeat
	table := repeat(repeat("1,0,", 50)+"1\n", 11_000)
	pairs := numbered("s%d,v%[1]d,", repeat("1\n", 1100))
	members := strings.Fields(numbered("%d", repeat("\n", 2500)))
	for name, c := range map[string]struct {
		input   string
		options Options
	}{
		"gzip":           {input: gzipped(t, table)},
		"zip":            {input: zipped(t, table, "a.csv")},
		"transposed":     {gzipped(t, table), Options{Transpose: true}},
		"npz":            {input: zipped(t, array(t, "|i1", "False", "11000, 100", make([]int8, 1_100_000)...), "a.npy")},
		"long line":      {input: gzipped(t, repeat(",", 200_000)+"1")},
		"long labels":    {input: gzipped(t, repeat("a\n", 200)+numbered("%d", repeat(repeat("x", 20_000)+"\n", 60)))},
		"measurements":   {numbered("%d.5", repeat("\n", 140_000)), Options{Binarize: "0"}},
		"many members":   {input: zipped(t, "", members...)},
		"shared strings": {input: book{sheets: []string{sheetRows(plain)}, texts: repeat("<si><t>"+repeat("x", 10_000)+"</t></si>", 110)}.pack(t)},
		"one string in every cell": {input: book{sheets: []string{"<row>" + repeat(`<c t="s"><v>0</v></c>`, 200) + "</row>"},
			texts: "<si><t>" + repeat("x", 10_000) + "</t></si>"}.pack(t)},
		"far row": {book{sheets: []string{sheetRows(plain) + `<row r="1000000"><c><v>1</v></c></row>`}}.pack(t), blankNo},
		"long":    {pairs, Options{Long: []string{"1", "2", "3"}}},
		"sets":    {pairs, Options{Sets: true}},
	} {
		_, err := infer.Read(t.Context(), strings.NewReader(c.input), "", infer.Options(c.options), budget.New(limit))
		if !errors.Is(err, budget.ErrSpent) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for _, c := range formatCases(t) {
		_, err := infer.Read(t.Context(), strings.NewReader(c.input), "", infer.Options(c.options), budget.New(limit))
		check(t, err)
	}
}

// cancelAfter is a context that ends once it has been asked so many times.
type cancelAfter struct {
	context.Context
	left   *atomic.Int64
	cancel func()
}

func (c cancelAfter) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// A stage that is stopped leaves its work half done, which no later one may trip over.
func TestReadingStopsAtAnyPoint(t *testing.T) {
	for _, c := range slices.Concat(optionCases, kindCases) {
		for checks := int64(0); ; checks++ {
			ctx, cancel := context.WithCancel(t.Context())
			left := new(atomic.Int64)
			left.Store(checks)
			table, err := Read(cancelAfter{ctx, left, cancel}, strings.NewReader(c.input), c.options)
			cancel()
			if err == nil && picture(table) == c.want {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s after %d checks: %v", c.name, checks, err)
			}
		}
	}
}

func TestCancelEndsAnyFormatOnASilentPipe(t *testing.T) {
	text := plain + numbered("%d,1,", strings.Repeat("0\n", 3000))
	for _, input := range []string{text, gzipped(t, text), zipped(t, text, "a.csv"), workbook(t), array(t, "|i1", "False", "3000, 2", make([]int8, 6000)...)} {
		r, w := io.Pipe()
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			_, _ = fmt.Fprint(w, input[:len(input)-10])
			cancel()
		}()
		if _, err := Read(ctx, r, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		_ = w.Close()
	}
}
