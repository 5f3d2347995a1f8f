package ising

// Design says how the rows of a set of samples were collected, where they are
// not independent draws from one population. Its zero value is a simple
// sample. Each slice has one entry for each row, in the order of the rows.
type Design struct {
	// Series is true if the rows are in time order.
	Series bool
	// Subjects holds each row's subject, numbered from 0, or is nil.
	Subjects []int
	// Weights holds each row's sampling weight, or is nil.
	Weights []float64
	// Covariates are the columns that a fit adjusts for.
	Covariates []Covariate
}

// Covariate is a column that describes the rows and is not a variable.
type Covariate struct {
	Name string
	// Values holds one value for each row: a number, or an index into Levels.
	Values []float64
	// Levels names the categories. It is nil for a column of numbers.
	Levels []string
}
