package savedrun

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/ising"
)

// copyData writes the samples as they were fitted, with their design and any truth, and returns how to read them.
func (f *newFiles) copyData(stem string, data *engine.Data) engine.Source {
	table := data.Table
	source := engine.Source{Options: dataset.Options{Header: "yes", Counts: table.Samples.Total() != table.Samples.Rows()}}
	write := func(w io.Writer) error { return dataset.WriteSamples(w, table.Names, table.Samples) }
	first := 1
	if source.Options.Counts {
		first = 2
	}
	// Naming the columns keeps the reader from leaving one out, or doubting a wide table.
	source.Options.Columns = []string{fmt.Sprintf("%d-%d", first, first+len(table.Names)-1)}
	design := designColumns(table, first+len(table.Names), &source.Options)
	if source.Options.Counts || design != nil {
		write = func(w io.Writer) error { return writeRows(w, table, source.Options.Counts, design) }
	}
	source.File = f.add(stem+".csv", write)

	if data.Truth.N > 0 {
		truth := dataset.Network{Names: table.Names, Model: data.Truth}
		source.Truth = f.add(stem+"-truth.json", func(w io.Writer) error { return json.NewEncoder(w).Encode(truth.File()) })
	}
	return source
}

// column is one that follows the variables.
type column struct {
	name string
	cell func(row int) string
}

// designColumns returns the columns that hold the table's design, the first of them at
// the given position. It sets the options that read them.
func designColumns(table *dataset.Table, position int, o *dataset.Options) (columns []column) {
	d := table.Design
	taken := slices.Clone(table.Names)
	add := func(name string, cell func(row int) string) (at string) {
		for slices.Contains(taken, name) {
			name += "_"
		}
		taken, columns = append(taken, name), append(columns, column{name, cell})
		return strconv.Itoa(position + len(columns) - 1)
	}
	number := func(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
	for _, c := range d.Covariates {
		levels := dataset.NameCells(c.Levels)
		o.Adjust = append(o.Adjust, add(c.Name, func(row int) string {
			if c.Levels != nil {
				return levels[int(c.Values[row])]
			}
			return number(c.Values[row])
		}))
		if at := o.Adjust[len(o.Adjust)-1]; c.Levels != nil {
			o.Categories = append(o.Categories, at)
			if hasOneLevelForEach(c, d.Subjects) {
				o.Subject = at // only the column of subjects is never cut into bins
			}
		}
	}
	if d.Subjects != nil && o.Subject == "" {
		o.Subject = add("subject", func(row int) string { return strconv.Itoa(d.Subjects[row]) })
	}
	if d.Weights != nil {
		o.Weights = add("weight", func(row int) string { return number(d.Weights[row]) })
	}
	o.Series = d.Series
	return columns
}

// hasOneLevelForEach reports whether the levels of a covariate are the subjects.
func hasOneLevelForEach(c ising.Covariate, subjects []int) bool {
	levelOf := map[int]float64{}
	for row, subject := range subjects {
		if level, seen := levelOf[subject]; seen && level != c.Values[row] {
			return false
		}
		levelOf[subject] = c.Values[row]
	}
	return len(levelOf) == len(c.Levels)
}

// writeRows writes each row once: after its count, which may be in the millions, and before its design.
func writeRows(w io.Writer, table *dataset.Table, counts bool, design []column) error {
	names := slices.Clone(table.Names)
	if counts {
		names = slices.Insert(names, 0, "count")
	}
	for _, c := range design {
		names = append(names, c.name)
	}
	_, err := fmt.Fprintln(w, strings.Join(dataset.NameCells(names), ","))
	var line []byte
	for d := 0; d < table.Samples.Rows() && err == nil; d++ {
		line = line[:0]
		if counts {
			line = append(strconv.AppendInt(line, int64(table.Samples.Count(d)), 10), ',')
		}
		for i := range table.Names {
			line = append(strconv.AppendInt(line, int64(table.Samples.Spin(d, i)), 10), ',')
		}
		for _, c := range design {
			line = append(append(line, c.cell(d)...), ',')
		}
		line[len(line)-1] = '\n'
		_, err = w.Write(line)
	}
	return err
}
