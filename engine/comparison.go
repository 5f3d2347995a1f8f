package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/fit"
)

// MaxLanes is the most fits that run side by side.
const MaxLanes = 4

// Comparison is a list of lanes as the user wrote it. The zero value is PL beside MPF.
type Comparison struct{ entries [MaxLanes]entry }

// entry describes one lane of a Comparison: its method, and any settings that it does not share with the other
// lanes.
type entry struct {
	method fit.Method
	// penalty is l1 or ridge. It and the solver are empty where they are shared.
	penalty   string
	solver    fit.Solver
	lambda    float64
	ownLambda bool
}

const l1, ridge = "l1", "ridge"

var defaultEntries = [MaxLanes]entry{{method: fit.PL}, {method: fit.MPF}}

// comparisonOf returns the zero value for the default lanes, so that equal comparisons are ==.
func comparisonOf(entries []entry) (c Comparison) {
	copy(c.entries[:], entries)
	if c.entries == defaultEntries {
		return Comparison{}
	}
	return c
}

func (c Comparison) list() []entry {
	entries := cmp.Or(c.entries, defaultEntries)
	return slices.DeleteFunc(entries[:], func(e entry) bool { return e.method == "" })
}

// ParseComparison reads one to four lanes, separated by commas. Each is a method and then, after colons, its own
// penalty, solver or λ: "pl,pl:ridge,mpf:ista:0.02". The text of an error is written to follow the name of the
// flag or key that gave the lanes.
func ParseComparison(text string) (Comparison, error) {
	lanes := strings.Split(text, ",")
	if len(lanes) > MaxLanes {
		return Comparison{}, fmt.Errorf("has %d lanes, and at most %d fit side by side", len(lanes), MaxLanes)
	}
	entries := make([]entry, len(lanes))
	for k, lane := range lanes {
		words := strings.Split(strings.ToLower(lane), ":")
		entries[k].method = fit.Method(strings.TrimSpace(words[0]))
		if entries[k].method.Validate() != nil {
			return Comparison{}, fmt.Errorf("must start each lane with one of %s, not %q; for example pl,mpf or pl,pl:ridge", methodNames(), words[0])
		}
		for _, word := range words[1:] {
			if err := entries[k].add(strings.TrimSpace(word)); err != nil {
				return Comparison{}, fmt.Errorf("has %q, but %w", lane, err)
			}
		}
	}
	return comparisonOf(entries), nil
}

func methodNames() string {
	var names []string
	for _, method := range fit.AllMethods() {
		names = append(names, string(method))
	}
	return strings.Join(names, ", ")
}

// add applies one of the words that follow the method: a penalty, a solver or a value of λ.
func (e *entry) add(word string) error {
	traits := e.method.Traits()
	lambda, notNumber := strconv.ParseFloat(strings.TrimPrefix(word, "lambda="), 64)
	isPenalty, isSolver, isLambda := word == l1 || word == ridge, fit.Solver(word).Validate() == nil, notNumber == nil
	switch {
	case isPenalty && e.penalty != "", isSolver && e.solver != "", isLambda && e.ownLambda:
		return fmt.Errorf("a lane has one penalty, one solver and one λ; give %s a lane of its own", word)
	case word == ridge && !traits.Ridge:
		return fmt.Errorf("%s has no ridge form", e.method)
	case isSolver && !traits.Steps:
		return fmt.Errorf("%s takes no steps, so it has no solver", e.method)
	case isLambda && traits.OwnLambda:
		return fmt.Errorf("%s chooses its own λ", e.method)
	case isPenalty:
		e.penalty = word
	case isSolver:
		e.solver = fit.Solver(word)
	case isLambda:
		e.lambda, e.ownLambda = lambda, true
		return fit.L1(lambda).Validate()
	default:
		return fmt.Errorf("%q is not a penalty (l1, ridge), a solver (ista, fista, fista-restart, fast) or a λ such as 0.05", word)
	}
	return nil
}

// String returns the text that ParseComparison reads.
func (c Comparison) String() string {
	var lanes []string
	for _, e := range c.list() {
		words := []string{string(e.method), e.penalty, string(e.solver)}
		if e.ownLambda {
			words = append(words, strconv.FormatFloat(e.lambda, 'g', -1, 64))
		}
		lanes = append(lanes, strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), ":"))
	}
	return strings.Join(lanes, ",")
}

// SharingLambda returns the same lanes, none with a λ of its own.
func (c Comparison) SharingLambda() Comparison {
	entries := c.list()
	for k := range entries {
		entries[k].lambda, entries[k].ownLambda = 0, false
	}
	return comparisonOf(entries)
}

func (c Comparison) validate() error {
	if c == (Comparison{}) {
		return nil
	}
	if _, err := ParseComparison(c.String()); err != nil {
		return fmt.Errorf("compare %w", err)
	}
	return nil
}
