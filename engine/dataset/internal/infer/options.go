package infer

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// Options are dataset.Options, where they are described.
type Options struct {
	Columns     []string
	Transpose   bool
	Counts      bool
	Binarize    string
	Header      string
	KeepMissing bool
	Progress    func(bytesRead int64)
	NA          []string
	Plus        []string
	Blank       string
	Sheet       string
	Where       []string
	MinCount    int
	Long        []string
	Sets        bool
	SetsIn      []string
	KeepRows    bool
	Series      bool
	Subject     string
	Weights     string
	Adjust      []string
	By          string
	Categories  []string
}

// Validate reports options that no file could satisfy.
func (o Options) Validate() error {
	isEmpty := func(entry string) bool { return strings.TrimSpace(entry) == "" }
	_, hasThreshold := o.threshold()
	otherShape := o.Transpose || o.Counts || len(o.SetsIn) > 0
	for _, condition := range o.Where {
		if len(assignments(condition)) == 0 {
			return advice.About("Where", "takes COLUMN=VALUE, not "+message.Quote(condition))
		}
	}
	switch {
	case !slices.Contains([]string{"", "yes", "no"}, o.Header):
		return advice.About("Header", "takes yes or no, not "+message.Quote(o.Header))
	case !hasThreshold && o.Binarize != "" && o.Binarize != "median":
		return advice.About("Binarize", "takes median or a number, not "+message.Quote(o.Binarize))
	case !slices.Contains([]string{"", "no", "missing"}, o.Blank):
		return advice.About("Blank", "takes no or missing, not "+message.Quote(o.Blank))
	case o.MinCount < 0:
		return advice.About("MinCount", fmt.Sprintf("must be 0 or more, not %d", o.MinCount))
	case slices.ContainsFunc(o.Columns, isEmpty):
		return advice.About("Columns", "has an empty entry; it takes names, positions or ranges such as 3-7")
	case slices.ContainsFunc(o.SetsIn, isEmpty):
		return advice.About("SetsIn", "has an empty entry; it takes names, positions or ranges such as 3-7")
	case slices.ContainsFunc(o.Adjust, isEmpty):
		return advice.About("Adjust", "has an empty entry; it takes names, positions or ranges such as 3-7")
	case slices.ContainsFunc(o.Categories, isEmpty):
		return advice.About("Categories", "has an empty entry; it takes names, positions or ranges such as 3-7")
	case slices.ContainsFunc(o.Plus, isEmpty):
		return advice.About("Plus", "has an empty entry; it takes the values that mean +1")
	case len(o.Long) == 1 || len(o.Long) > 3 || slices.ContainsFunc(o.Long, isEmpty):
		return advice.About("Long", "takes two or three columns: SAMPLE,VARIABLE or SAMPLE,VARIABLE,VALUE")
	// There cannot be two accounts of how the file is laid out.
	case len(o.Long) > 0 && (otherShape || o.Sets):
		return advice.About("Long", "reads one cell a row, so the file cannot also be transposed, a histogram or lists")
	case o.Sets && (otherShape || len(o.keys()) > 0):
		return advice.About("Sets", "reads rows without columns, so there are none to transpose, count by, split, filter on or describe the rows")
	case o.Series && o.Counts:
		return advice.About("Series", "needs the rows in time order, which a histogram with counts has lost")
	}
	return nil
}

// threshold returns the number that Binarize gives, if it gives one.
func (o Options) threshold() (float64, bool) { return cell.ParseNumber([]byte(o.Binarize)) }

func (o Options) blankIsNo() bool { return o.Blank == "no" }

// assignment is one reading of COLUMN=VALUE.
type assignment struct{ column, value string }

// assignments returns every reading of the entries, since a name may itself hold "=".
func assignments(entries ...string) (readings []assignment) {
	for _, entry := range entries {
		for i, c := range entry {
			if c == '=' && i > 0 {
				readings = append(readings, assignment{entry[:i], entry[i+1:]})
			}
		}
	}
	return readings
}

// keys returns the entries that name columns whose text must be kept whole.
func (o Options) keys() []string {
	filters := slice.Map(assignments(o.Where...), func(a assignment) string { return a.column })
	design := slice.Map(o.designEntries(), func(d designColumn) string { return d.entry })
	return slices.Concat(o.Long, o.SetsIn, filters, design)
}

// keepsText reports whether a key may name the column at a position, with one of the names.
func (o Options) keepsText(position int, names ...string) bool {
	return slices.ContainsFunc(o.keys(), func(entry string) bool {
		from, to, isRange := parseRange(entry)
		isName := func(name string) bool { return isAlike(name, entry) || isAlike(naming.Read([]byte(name)), entry) }
		return isRange && from <= position+1 && position+1 <= to || slices.ContainsFunc(names, isName)
	})
}

func (o Options) forSource(path string) source.Options {
	return source.Options{
		Path: path, Sheet: o.Sheet, Lists: o.Sets, Header: o.Header, KeepRows: o.KeepRows, Keys: o.keys(),
		Transposed: o.Transpose, NumbersAreData: o.Transpose && (o.Counts || o.Binarize != ""), Progress: o.Progress,
	}
}

// With returns the options after a remedy. It passes over a setting that names no option.
func (o Options) With(remedy reading.Remedy) Options {
	for _, s := range remedy.Settings {
		field := reflect.ValueOf(&o).Elem().FieldByName(s.Option)
		if !field.IsValid() || len(s.Values) == 0 {
			continue
		}
		switch option := field.Addr().Interface().(type) {
		case *[]string:
			*option = slices.Clone(s.Values)
		case *string:
			*option = s.Values[0]
		case *bool:
			*option = s.Values[0] == "true"
		case *int:
			*option, _ = strconv.Atoi(s.Values[0])
		}
	}
	return o
}
