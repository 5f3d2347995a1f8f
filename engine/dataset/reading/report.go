package reading

// Report says what each stage of reading made of a file. Names and values are
// the file's own text; see dataset.Printable.
type Report struct {
	// Format says how the bytes were cut into cells, as in "text with commas".
	Format string
	// Header says where the names came from, as in "line 1". It is empty if the
	// file has none.
	Header string
	// Transposed means that each of Columns is a row of the file.
	Transposed bool
	// Reshaped means that the file holds one cell a row, or lists of items, and
	// that Columns and Rows are those of the table made from it.
	Reshaped bool
	// Columns are in the order of the file.
	Columns []Column
	// Rows is the number of cells in each column.
	Rows int
	// Samples is how many samples the rows gave, and 0 if the file was refused.
	Samples int
	// Notes are the warnings.
	Notes []Note
}

// Column says what a column holds and what became of it.
type Column struct {
	// Position counts from 1. The choices of a column of lists share its position.
	Position int
	// Name is the variable's name, or else the name in the file, which may be empty.
	Name string
	// Values are the commonest values, the commonest first. Empty cells are
	// among them, with no text, if they were read as -1.
	Values []Value
	// Others counts the cells that hold some further value.
	Others int
	// Missing counts the cells that hold none.
	Missing int
	// Minus and Plus are the values that became -1 and +1.
	Minus, Plus string
	// Guessed means that nothing in the file says which of them is +1.
	Guessed bool
	// LeftOut says why the column is not a variable, and is empty if it is one.
	LeftOut string
	// Role is "variable", "counts", "filter", "subject", "weights", "covariate" or
	// "groups". It is empty for a column that is not used.
	Role string
	// Covariate is "number" or "category" for a column that a fit adjusts for, and
	// otherwise empty. The column of subjects may be such a column too.
	Covariate string
	// Bins is the number of quantile bins into which a covariate's numbers were cut, or 0.
	Bins int
}

// Value is a value and the number of cells that hold it.
type Value struct {
	Text  string
	Count int
}

// Refusal is the error for a file whose cells could be read, at least in part,
// but do not make samples. Its report shows how far reading came.
type Refusal struct {
	Cause  error
	Report *Report
}

func (r *Refusal) Error() string { return r.Cause.Error() }

// Unwrap returns the cause, which is a Note if some option would mend it.
func (r *Refusal) Unwrap() error { return r.Cause }
