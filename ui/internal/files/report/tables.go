package report

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/label"
)

// edgeRow is a pair of variables in a table.
type edgeRow struct {
	First, Second                                string
	Weight, Lower, Upper, Probability, Stability float64
}

// ReachesZero reports that the interval does not rule out a weight of zero.
func (e edgeRow) ReachesZero() bool { return e.Lower <= 0 && e.Upper >= 0 }

// edgeTable is rows, and what their columns can show.
type edgeTable struct {
	Rows                      []edgeRow
	Intervals, HasProbability bool
	// low and high are the ends of the scale on which the rows are drawn.
	low, high float64
}

// At returns where a weight lies on the table's scale, in percent.
func (t edgeTable) At(weight float64) float64 {
	return math.Round(1000*(weight-t.low)/cmp.Or(t.high-t.low, 1)) / 10
}

// part returns the rows from one place to another, as far as there are any.
func (t edgeTable) part(from, to int) edgeTable {
	t.Rows = t.Rows[min(from, len(t.Rows)):min(to, len(t.Rows))]
	return t
}

func (r *Report) tableOf(pairs []ising.Edge) edgeTable {
	f := r.Fit
	t := edgeTable{Intervals: f.Intervals != nil, HasProbability: f.Probability.N > 0}
	var lower, upper ising.Model
	if t.Intervals {
		lower, upper = f.Bounds()
	}
	names := label.InText(f.Names)
	for _, e := range pairs {
		row := edgeRow{First: names[e.I], Second: names[e.J], Weight: e.Weight}
		if t.Intervals {
			row.Lower, row.Upper, row.Stability = lower.J(e.I, e.J), upper.J(e.I, e.J), f.Intervals.Stability.J(e.I, e.J)
		}
		if t.HasProbability {
			row.Probability = f.Probability.J(e.I, e.J)
		}
		t.Rows = append(t.Rows, row)
		t.low, t.high = min(t.low, row.Weight, row.Lower), max(t.high, row.Weight, row.Upper)
	}
	return t
}

// edges returns the network's edges, strongest first.
func (r *Report) edges() edgeTable {
	return r.tableOf(ising.StrongestFirst(r.Fit.Network().Parameters().Edges()))
}

// nearMisses returns the few absent pairs that are likeliest to be edges.
func (r *Report) nearMisses() edgeTable {
	const most, leastProbability = 5, 0.05
	probability := r.Fit.Probability
	var pairs []ising.Edge
	for i := range probability.N {
		for j := i + 1; j < probability.N; j++ {
			if r.Fit.Model.J(i, j) == 0 && probability.J(i, j) >= leastProbability {
				pairs = append(pairs, ising.Edge{I: i, J: j})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b ising.Edge) int { return cmp.Compare(probability.J(b.I, b.J), probability.J(a.I, a.J)) })
	return r.tableOf(pairs[:min(len(pairs), most)])
}

// variableRow is a variable in the table.
type variableRow struct {
	Variable
	// PlusValue is what the file has for +1.
	PlusValue string
	// Cluster is counted from 1, and is 0 where clusters are not shown.
	Cluster int
	// Bar and its ends place the strength and its interval, in percent of the table's scale.
	Bar, BarLower, BarUpper float64
}

// variableRows returns the variables, strongest first.
func (r *Report) variableRows(clusterOf func(i int) int) []variableRow {
	top := 0.0
	for _, v := range r.Variables {
		top = max(top, v.Strength)
		if v.Resampled != nil {
			top = max(top, v.StrengthUpper)
		}
	}
	scale := edgeTable{high: top}
	rows, names := make([]variableRow, len(r.Variables)), label.InText(r.Fit.Names)
	for i, v := range r.Variables {
		v.Name = names[i]
		rows[i] = variableRow{Variable: v, PlusValue: dataset.Printable(r.Fit.Codings[i].Plus), Cluster: clusterOf(i), Bar: scale.At(v.Strength)}
		if v.Resampled != nil {
			rows[i].BarLower, rows[i].BarUpper = scale.At(v.StrengthLower), scale.At(v.StrengthUpper)
		}
	}
	slices.SortStableFunc(rows, func(a, b variableRow) int { return cmp.Compare(b.Strength, a.Strength) })
	return rows
}
