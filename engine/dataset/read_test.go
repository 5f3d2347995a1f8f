package dataset

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"isinglass/engine/ising"
)

// picture draws a table as its names, then its rows in + and -.
func picture(t *Table) string {
	return strings.Join(t.Names, ",") + ": " + rowsOf(t.Samples)
}

func rowsOf(s *ising.Samples) string {
	var rows []string
	for d := range s.Rows() {
		var row []byte
		for i := range s.Spins() {
			row = append(row, "- +"[s.Spin(d, i)+1])
		}
		rows = append(rows, string(row))
	}
	return strings.Join(rows, " ")
}

func mustRead(t *testing.T, input string, o Options) *Table {
	t.Helper()
	table, err := Read(t.Context(), strings.NewReader(input), o)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	wantText(t, err.Error(), parts...)
}

var flagName = regexp.MustCompile(`(^| )--[a-z]`)

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q lacks %q", text, part)
		}
	}
	if len(parts) > 0 && flagName.MatchString(text) {
		t.Errorf("%q names a flag", text)
	}
	if Printable(text) != text {
		t.Errorf("%q is not safe for a terminal", text)
	}
}

// readCase is a file and what it gives. An empty warning means that there is none.
type readCase struct {
	name, input string
	options     Options
	want        string
	warning     string
}

func runReadCases(t *testing.T, cases []readCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			table := mustRead(t, c.input, c.options)
			if got := picture(table); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			warnings := strings.Join(table.Warnings, " | ")
			if c.warning == "" && warnings != "" {
				t.Errorf("unexpected warning: %s", warnings)
			}
			wantText(t, warnings, c.warning)

			trickled, err := Read(context.Background(), iotest.OneByteReader(strings.NewReader(c.input)), c.options)
			if err != nil || picture(trickled) != c.want {
				t.Errorf("another result when read a byte at a time; error: %v", err)
			}
		})
	}
}

func TestMissingCellsAreMarked(t *testing.T) {
	table := mustRead(t, "n,a,b\n5,1,NA\n0,?,?\n2,0,1\n7,,0\n", Options{KeepMissing: true, Counts: true})
	if got := picture(table); got != "a,b: +- -+ --" {
		t.Errorf("samples: %s", got)
	}
	if got := rowsOf(table.Missing); got != "-+ -- +-" {
		t.Errorf("missing: %s", got)
	}
	if got := []int{table.Samples.Count(0), table.Samples.Count(1), table.Samples.Count(2)}; !slices.Equal(got, []int{5, 2, 7}) {
		t.Errorf("counts: %v", got)
	}
	if mustRead(t, "a,b\n1,0\n", Options{KeepMissing: true}).Missing != nil {
		t.Error("Missing is set for a complete table")
	}
}

func TestCodingSummary(t *testing.T) {
	for input, want := range map[string]string{
		"a,b\n0,1.0\n1,0.0\n":                  "1 is +1, 0 is -1",
		"p,a,b,c\nred,y,Y,n\n\x1bblue,n,N,y\n": `y is +1, n is -1 in 3 variables; red is +1, \x1bblue is -1 in "p"`,
		"a,b\n1,1\n":                           "1 is +1",
	} {
		if got := mustRead(t, input, Options{}).CodingSummary(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestValidate(t *testing.T) {
	wantError(t, Options{Header: "maybe"}.Validate(), "Header", "maybe")
	wantError(t, Options{Binarize: "NaN"}.Validate(), "Binarize")
	wantError(t, Options{Columns: []string{"a", " "}}.Validate(), "Columns")
	if err := (Options{Header: "no", Binarize: "-2.5", Columns: []string{"7-3"}}).Validate(); err != nil {
		t.Error(err)
	}
}

func TestReadFileNamesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "votes.csv")
	_, err := ReadFile(t.Context(), path, Options{})
	if !errors.Is(err, os.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("absent file: %v", err)
	}
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err = ReadFile(t.Context(), path, Options{})
	wantError(t, err, path, "no data")
}

func TestCancelEndsABlockedRead(t *testing.T) {
	r, w := io.Pipe()
	defer func() { _ = w.Close() }()
	go func() { _, _ = io.WriteString(w, "a,b\n1,0\n") }()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen int64
	_, err := Read(ctx, r, Options{Progress: func(n int64) { seen = n; go cancel() }})
	if !errors.Is(err, context.Canceled) || seen != 8 {
		t.Errorf("error %v after %d bytes", err, seen)
	}
}

func TestFailedReadIsNotAShortFile(t *testing.T) {
	failure := errors.New("disk failed")
	r := io.MultiReader(strings.NewReader(strings.Repeat("1,0\n0,1\n", 500)+"1,"), iotest.ErrReader(failure))
	if _, err := Read(t.Context(), r, Options{}); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
