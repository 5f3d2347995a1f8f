package dataset

import (
	"errors"
	"fmt"
	"strings"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
)

// Options say how to read a file. The zero value suits most files.
type Options struct {
	// Columns selects variables by name, by position from 1, or by a range
	// such as 3-7. A name wins over a position. With Transpose it selects
	// among the file's rows, which are then the variables.
	Columns []string
	// Transpose reads a file that has variables in rows and samples in columns.
	Transpose bool
	// Counts reads a histogram: a column named count or the like, or else the
	// first, says how often each row was seen.
	Counts bool
	// Binarize is "median" or a number. Values above it become +1.
	Binarize string
	// Header is "yes" or "no" for whether the first row holds names, or "" to detect it.
	Header string
	// KeepMissing keeps rows that have missing cells; see Table.Missing.
	KeepMissing bool
	// Progress, if set, is told now and then how many bytes of input were read.
	Progress func(bytesRead int64)
}

// Validate reports options that no file could satisfy.
func (o Options) Validate() error {
	if o.Header != "" && o.Header != "yes" && o.Header != "no" {
		return fmt.Errorf("--header takes yes or no, not %s", message.Quote(o.Header))
	}
	if _, ok := o.threshold(); !ok && o.Binarize != "" && o.Binarize != "median" {
		return fmt.Errorf("--binarize takes median or a number, not %s", message.Quote(o.Binarize))
	}
	for _, column := range o.Columns {
		if strings.TrimSpace(column) == "" {
			return errors.New("--columns has an empty entry; it takes names, positions or ranges such as 3-7")
		}
	}
	return nil
}

// threshold returns the number that Binarize gives, if it gives one.
func (o Options) threshold() (float64, bool) { return cell.ParseNumber([]byte(o.Binarize)) }
