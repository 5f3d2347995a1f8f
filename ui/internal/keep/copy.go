package keep

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
)

// copyData writes the samples as they were fitted, and any truth, and returns how to read them.
func (f *newFiles) copyData(stem string, data *engine.Data) engine.Source {
	table := data.Table
	source := engine.Source{Options: dataset.Options{Header: "yes", Counts: table.Samples.Total() != table.Samples.Rows()}}
	write := func(w io.Writer) error { return dataset.WriteSamples(w, table.Names, table.Samples) }
	first := 1
	if source.Options.Counts {
		write = func(w io.Writer) error { return writeHistogram(w, table) }
		first = 2
	}
	// Naming the columns keeps the reader from leaving one out, or doubting a wide table.
	source.Options.Columns = []string{fmt.Sprintf("%d-%d", first, first+len(table.Names)-1)}
	source.File = f.add(stem+".csv", write)

	if data.Truth.N > 0 {
		truth := dataset.Network{Names: table.Names, Model: data.Truth}
		source.Truth = f.add(stem+"-truth.json", func(w io.Writer) error { return json.NewEncoder(w).Encode(truth.File()) })
	}
	return source
}

// writeHistogram writes each row once, after its count, which may be in the millions.
func writeHistogram(w io.Writer, table *dataset.Table) error {
	_, err := fmt.Fprintf(w, "count,%s\n", strings.Join(dataset.NameCells(table.Names), ","))
	var line []byte
	for d := 0; d < table.Samples.Rows() && err == nil; d++ {
		line = strconv.AppendInt(line[:0], int64(table.Samples.Count(d)), 10)
		for i := range table.Names {
			line = strconv.AppendInt(append(line, ','), int64(table.Samples.Spin(d, i)), 10)
		}
		_, err = w.Write(append(line, '\n'))
	}
	return err
}
