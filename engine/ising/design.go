package ising

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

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

// Validate reports a design that does not describe so many rows.
func (d Design) Validate(rows int) error {
	switch {
	case d.Subjects != nil && len(d.Subjects) != rows:
		return fmt.Errorf("the design has %d subjects for %d rows", len(d.Subjects), rows)
	case d.Weights != nil && len(d.Weights) != rows:
		return fmt.Errorf("the design has %d weights for %d rows", len(d.Weights), rows)
	}
	for row, weight := range d.Weights {
		if !(weight >= 0) || math.IsInf(weight, 1) {
			return fmt.Errorf("a weight must be a finite number, 0 or more, but row %d has %v", row+1, weight)
		}
	}
	if len(d.Weights) > 0 && slices.Max(d.Weights) == 0 {
		return errors.New("every weight is zero")
	}
	for _, c := range d.Covariates {
		if err := c.validate(rows); err != nil {
			return err
		}
	}
	return nil
}

func (c Covariate) validate(rows int) error {
	if len(c.Values) != rows {
		return fmt.Errorf("the covariate %q has %d values for %d rows", c.Name, len(c.Values), rows)
	}
	for row, value := range c.Values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("the covariate %q is %v in row %d", c.Name, value, row+1)
		}
		if c.Levels != nil && (value != math.Floor(value) || value < 0 || value >= float64(len(c.Levels))) {
			return fmt.Errorf("the covariate %q has %d levels, and %v in row %d is none of them", c.Name, len(c.Levels), value, row+1)
		}
	}
	return nil
}

// Select returns the design of the listed rows, in that order. A row may be listed twice.
func (d Design) Select(rows []int) Design {
	selected := Design{Series: d.Series, Subjects: pick(d.Subjects, rows), Weights: pick(d.Weights, rows)}
	for _, c := range d.Covariates {
		c.Values = pick(c.Values, rows)
		selected.Covariates = append(selected.Covariates, c)
	}
	return selected
}

func pick[T int | float64](values []T, rows []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for k, row := range rows {
		picked[k] = values[row]
	}
	return picked
}

// Effect is how a covariate moves the fields. In a row where it has the value v,
// spin i has the field h_i + Fields[i]·(v − Mean). So a model's own h holds where
// every covariate is at its mean.
type Effect struct {
	Name string `json:"name"`
	// Level is set for a category. Then v is 1 in the rows of that level, and 0 in the others.
	Level  string    `json:"level,omitempty"`
	Mean   float64   `json:"mean"`
	Fields []float64 `json:"effects"`
}
