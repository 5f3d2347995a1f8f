package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"isinglass/engine/fit"
)

// Cell sums up one lane, sample size and penalty over the instances.
type Cell struct {
	Method    fit.Method
	Samples   int
	Penalty   fit.Penalty
	Instances int
	// Infinite counts the instances whose Err_J + Err_h was infinite.
	Infinite int
	// ErrMean and ErrStderr are over the other instances; they are +Inf when
	// too few are left. ErrMedian is over all.
	ErrMean, ErrStderr, ErrMedian float64
	RelJMean, F1Mean, EdgesMean   float64
	Unconverged                   int
	// Lane is the cell's place in Plan.AllLanes.
	Lane int
	// KLMean is +Inf unless KL is known for every instance, and KLStderr also for only one.
	KLMean, KLStderr float64
}

// Summarise returns the cells in the order of an instance's outcomes. The
// order of the instances does not matter. If there are none, or one is not this
// plan's, there are no cells.
func (p Plan) Summarise(instances []Instance) []Cell {
	isForeign := func(instance Instance) bool { return p.checkInstance(instance) != nil }
	if len(instances) == 0 || slices.ContainsFunc(instances, isForeign) {
		return nil
	}
	instances = slices.SortedFunc(slices.Values(instances), func(a, b Instance) int { return a.Index - b.Index })
	cells := make([]Cell, 0, p.cells())
	for k, lane := range p.AllLanes() {
		for _, count := range p.Samples {
			for _, penalty := range p.Penalties {
				cell := Cell{Lane: k, Method: lane.Method, Samples: count, Penalty: lane.Options(penalty).Penalty, Instances: len(instances)}
				cell.fill(instances, len(cells))
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

func (c *Cell) fill(instances []Instance, at int) {
	var errs, kls []float64
	for _, instance := range instances {
		o := instance.Outcomes[at]
		errs = append(errs, o.Err())
		c.RelJMean += o.RelJ
		c.F1Mean += o.F1()
		c.EdgesMean += float64(o.Found + o.False)
		if math.IsInf(o.Err(), 1) {
			c.Infinite++
		}
		if o.KLKnown {
			kls = append(kls, o.KL)
		}
		if !o.Converged {
			c.Unconverged++
		}
	}
	n := len(errs)
	c.RelJMean, c.F1Mean, c.EdgesMean = c.RelJMean/float64(n), c.F1Mean/float64(n), c.EdgesMean/float64(n)
	slices.Sort(errs)
	c.ErrMedian = (errs[(n-1)/2] + errs[n/2]) / 2
	c.ErrMean, c.ErrStderr = meanAndStderr(errs[:n-c.Infinite])
	if len(kls) < n {
		kls = nil // the sparse fits alone would flatter the mean
	}
	c.KLMean, c.KLStderr = meanAndStderr(kls)
}

// meanAndStderr gives +Inf for what there are too few values to tell.
func meanAndStderr(values []float64) (mean, stderr float64) {
	mean, stderr = math.Inf(1), math.Inf(1)
	if len(values) > 0 {
		mean = stat.Mean(values, nil)
	}
	if len(values) > 1 {
		stderr = stat.StdErr(stat.StdDev(values, nil), float64(len(values)))
	}
	return mean, stderr
}

// LaneCurve returns the cells of one lane and sample size.
func LaneCurve(cells []Cell, lane, samples int) []Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool { return c.Lane != lane || c.Samples != samples })
}

// Curve returns the cells of one method and sample size.
//
// Deprecated: Use LaneCurve, since two lanes may have the same method.
func Curve(cells []Cell, method fit.Method, samples int) (curve []Cell) {
	for _, c := range cells {
		if c.Method == method && c.Samples == samples {
			curve = append(curve, c)
		}
	}
	return curve
}

// Least returns the cell of a curve with the least mean error, among those with
// the fewest infinite errors. For an empty curve it is the zero Cell.
func Least(curve []Cell) Cell {
	if len(curve) == 0 {
		return Cell{}
	}
	return slices.MinFunc(curve, func(a, b Cell) int {
		return cmp.Or(a.Infinite-b.Infinite, cmp.Compare(a.ErrMean, b.ErrMean))
	})
}
