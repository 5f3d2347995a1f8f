package dataset

import "isinglass/engine/dataset/internal/infer"

// Options say how to read a file. The zero value suits most files.
//
// Wherever an option names a column, it takes its name or its position from 1,
// and a name wins. With Transpose the file's rows take the place of its columns.
// Values match in any case and spelling, so that 1 stands for 1.0 too.
type Options struct {
	// Columns selects variables. It also takes ranges such as 3-7.
	Columns []string
	// Transpose reads a file that has variables in rows and samples in columns.
	Transpose bool
	// Counts reads the file as a histogram, in which one column says how often each row was seen. That is the
	// column with a name such as "count", or else the first column.
	Counts bool
	// Binarize is "median" or a number. Values above it become +1.
	Binarize string
	// Header is "yes" or "no" for whether the first row holds names, or "" to detect it.
	Header string
	// KeepMissing keeps rows that have missing cells; see Table.Missing.
	KeepMissing bool
	// Progress, if set, is told now and then how many bytes of input were read.
	// It may be called on another goroutine, but never after reading has ended.
	Progress func(bytesRead int64)

	// NA lists further values that mean missing. An entry COLUMN=VALUE holds for
	// that column alone, or for a range of columns as in 3-7=9.
	NA []string
	// Plus lists values that mean +1. The other values of a column that holds one
	// are -1. An entry COLUMN=VALUE holds for that column alone.
	Plus []string
	// Blank is "no" if an empty cell is -1; in a column with no other word for no,
	// any entry is then +1. Otherwise it is "missing" or "".
	Blank string
	// Sheet names a sheet of a workbook, or an array or file of an archive.
	Sheet string
	// Where keeps the rows that meet conditions of the form COLUMN=VALUE: one of
	// those on each column that is named.
	Where []string
	// MinCount leaves out the variables whose rarer value occurs less often.
	MinCount int
	// Long reads a file with one cell of the table in each row. It names the
	// columns of the sample, the variable and the value. Without the third, a
	// variable is +1 in the samples with which it is listed.
	Long []string
	// Sets reads each row as a list of items. Each item becomes a variable.
	Sets bool
	// SetsIn names columns whose cells are lists of items, such as "Tea;Milk".
	SetsIn []string
	// KeepRows reads every row below the names as a sample, also one that holds
	// totals or seems to be a further header.
	KeepRows bool

	// Series says that the rows are in time order.
	Series bool
	// Subject names the column whose value is shared by rows that belong together.
	Subject string
	// Weights names the column of sampling weights.
	Weights string
	// Adjust names the columns of covariates. It also takes ranges.
	Adjust []string
	// By names the column that divides the rows into groups; see Table.Groups.
	By string
	// Categories names covariates that are read as categories, whether or not Adjust
	// names them too. A column of more than 20 different numbers is cut into bins at
	// its quantiles, but the column Subject keeps one category for each subject.
	Categories []string
}

// Validate reports options that no file could satisfy. Its error is a reading.Note.
func (o Options) Validate() error { return infer.Options(o).Validate() }
