package posterior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/fit/internal/kernel"
)

// spin holds one spin's neighbours in the graph, and its regression on them.
type spin struct {
	neighbours []int
	// theta is the field, and then the coupling to each neighbour.
	theta []float64
	// effects has an entry for each term of the covariates.
	effects []float64
	// stale is set while the regression has not yet been fitted to the present neighbours.
	stale bool

	prior         Prior   // the prior under which the regression was last fitted
	fieldVariance float64 // the squared standard error of the field
	// couplingSway is the largest |J|·(its standard error). If the prior's precision
	// changes by δ, no coupling moves by more than about δ·couplingSway standard errors.
	couplingSway float64
}

// outdatedBy reports that the spin needs fitting: its neighbours have changed,
// or the prior would move a parameter by a noticeable part of its standard error.
func (s *spin) outdatedBy(prior Prior) bool {
	const noticeable = 0.15
	field := (1/prior.FieldVariance - 1/s.prior.FieldVariance) * s.theta[0] * math.Sqrt(s.fieldVariance)
	coupling := (1/prior.CouplingVariance() - 1/s.prior.CouplingVariance()) * s.couplingSway
	return s.stale || max(math.Abs(field), math.Abs(coupling)) > noticeable
}

// profiler fits one spin at a time, and profiles its likelihood along the
// coupling to every other spin: that is, with its other parameters refitted at
// each value. It holds one thread's scratch memory.
type profiler struct {
	regression
	data   *Data
	pinned pinned

	tally                                        []uint64
	ups, expected, third, cross, leans, products []float64
	// lists and amounts are the arguments of kernel.AddCounts, which would otherwise be allocated.
	lists   [3][]float64
	amounts [3]float64
}

// Newton's method stops when its next step would gain less log likelihood than
// this: in a spin's regression, and in a refit with one coupling held at zero.
const fitTolerance, pinTolerance = 0.01, 0.05

// leastInformation replaces an information of zero, which would be divided by. That
// arises when spin j is a copy of a neighbour, and so adds nothing to the regression.
const leastInformation = 1e-9

// profile refits spin i, and fills in its curve for every other spin.
func (p *profiler) profile(i int, s *spin, prior Prior, curves []curve) {
	terms, columns := p.data.terms, slices.Clip(s.neighbours)
	for j := p.data.spins; j < p.data.columns; j++ {
		columns = append(columns, j)
	}
	p.table.fill(p.data, columns)
	p.sums = p.ofTerms(p.sums, p.data.sum(i, i), func(j int) float64 { return p.data.sum(i, j) })
	p.precision = append(p.precision[:0], 1/prior.FieldVariance)
	for range s.neighbours {
		p.precision = append(p.precision, 1/prior.CouplingVariance())
	}
	for range terms {
		p.precision = append(p.precision, 1.0/covariate.PriorVariance)
	}
	theta := slices.Concat(s.theta, s.effects)
	least := p.minimise(theta, fitTolerance)
	p.profileFromZero(i, curves)
	floats.Sub(theta, p.step)
	copy(s.effects, theta[copy(s.theta, theta):])

	p.pinned.start(&p.regression)
	s.stale, s.prior, s.fieldVariance, s.couplingSway = false, prior, p.pinned.variance(0), 0
	for k := 1; k < len(s.theta); k++ {
		s.couplingSway = max(s.couplingSway, math.Abs(s.theta[k])*math.Sqrt(p.pinned.variance(k)))
		curves[s.neighbours[k-1]] = p.profileEdge(theta, k, least)
	}
}

// ofTerms returns Σ weight·z_k for each parameter k of the regression. It is given Σ weight, as constant, and a
// function that returns Σ weight·x_j for each column j of the table.
func (p *profiler) ofTerms(buffer []float64, constant float64, sum func(j int) float64) []float64 {
	terms := p.data.terms
	p.long = append(p.long[:0], constant)
	for _, j := range p.table.neighbours {
		p.long = append(p.long, sum(j))
	}
	buffer = resized(buffer, len(p.long)-terms.Bits()+len(terms))
	terms.Reduce(buffer, p.long)
	return buffer
}

// profileFromZero gives each spin j the curve of adding it to the regression,
// from three derivatives at J_ij = 0. With c = sech² f, and sums over samples:
//
//	slope        Σ (x_i − tanh f)·x_j
//	information  Σ c − bᵀ·Hessian⁻¹·b,  where b = Σ c·z·x_j
//	skew         Σ c′·u³ / Σ c·u²,       where c′ = −2·tanh f·c
//
// The first two are those of the score test. u is x_j less what z predicts of it;
// the skew takes off x_j's mean exactly, and the rest to first order.
func (p *profiler) profileFromZero(i int, curves []curve) {
	// The skew is largest for two rare spins, whose count of coincidences goes as exp(4J).
	const mostSkew = 4
	// Each list of sums has an entry for every spin j, then one for x_j = 1, and then padding.
	size, constant := len(p.sums), 8*p.data.octets
	width := kernel.Stride(constant + 1)
	p.expected, p.running, p.third = zeroed(p.expected, width), zeroed(p.running, width), zeroed(p.third, width)
	longSize := 1 + len(p.table.neighbours)
	p.cross = zeroed(p.cross, longSize*width)
	if p.table.unsorted {
		p.sumOverRows(width)
	} else {
		p.sumOverCells(longSize, width)
	}
	if len(p.data.terms) > 0 {
		p.data.terms.ReduceRows(p.cross[:size*width], slices.Clone(p.cross), width)
	}
	// With Hessian = L·Lᵀ, products with its inverse become dot products of L⁻¹·b.
	linear.Dtrsm(blas.Left, blas.Lower, blas.NoTrans, blas.NonUnit, size, width, 1, p.factor, size, p.cross, width)
	linear.Dtrsv(blas.Lower, blas.NoTrans, blas.NonUnit, size, p.factor, size, p.gradient, 1)

	lean := p.ofTerms(nil, p.third[constant], func(j int) float64 { return p.third[j] }) // Σ c′·z
	linear.Dtrsv(blas.Lower, blas.NoTrans, blas.NonUnit, size, p.factor, size, lean, 1)

	weight := p.running[constant]
	for j := range curves {
		slope, information := p.data.sum(i, j)-p.expected[j], weight
		predicted := 0.0 // Σ c′·(x_j as z predicts it)
		for k, remaining := range p.gradient {
			b := p.cross[k*width+j]
			slope += b * remaining
			information -= b * b
			predicted += b * lean[k]
		}
		mean := p.running[j] / (weight + p.precision[0])
		second := weight - mean*p.running[j]
		third := (1+3*mean*mean)*p.third[j] - (3+mean*mean)*mean*p.third[constant]
		third -= 3 * (1 - mean*mean) * (predicted - mean*p.third[constant])
		skew := max(-mostSkew, min(mostSkew, third/max(second, leastInformation)))
		curves[j] = curve{slope: float32(slope), information: float32(max(information, leastInformation)), skew: float32(skew)}
	}
}

// sumOverRows sums, for every spin j, x_j times each of these over an unsorted table:
// tanh f into expected, c into running, c′ into third, and c·z into cross.
func (p *profiler) sumOverRows(width int) {
	constant, neighbours := 8*p.data.octets, p.table.neighbours
	p.expected[constant] = sumSpins(p.expected[:constant], p.data.byOctet, p.means)
	p.leans = resized(p.leans, len(p.data.counts))
	for row := range p.leans {
		p.leans[row] = -2 * p.means[row] * p.variances[row] / p.table.samples[row]
	}
	p.third[constant] = sumSpins(p.third[:constant], p.data.byOctet, p.leans)

	p.running[constant] = p.gram.total
	var others []int // a neighbour's curve comes from profileEdge
	for j := range p.data.spins {
		p.running[j] = p.gram.sum(j)
		if !slices.Contains(neighbours, j) {
			others = append(others, j)
		}
	}
	// gram multiplies all pairs of a list of spins, but only the products of a neighbour with another spin are
	// needed. Their share of all pairs is largest when each list has as many other spins as neighbours.
	for group := range slices.Chunk(others, len(neighbours)) {
		size := len(neighbours) + len(group)
		p.products = resized(p.products, size*size)
		p.gram.lowerTriangle(p.products, size, slices.Concat(neighbours, group))
		for place, j := range group {
			for k, product := range p.products[(len(neighbours)+place)*size:][:len(neighbours)] {
				p.cross[(k+1)*width+j] = product
			}
		}
	}
	copy(p.cross, p.running)
}

// sumOverCells makes the sums of sumOverRows for a sorted table.
func (p *profiler) sumOverCells(size, width int) {
	constant := 8 * p.data.octets
	p.tally, p.ups = resized(p.tally, p.data.octets), resized(p.ups, constant)
	p.resetZ(size)
	p.lists = [3][]float64{p.expected, p.running, p.third}
	for c := range p.table.cells {
		cell := &p.table.cells[c]
		for _, k := range cell.flips {
			p.flip(k, p.cross, p.running, width)
		}
		perSample := 1 / p.table.samples[c]
		mean, variance := p.means[c], p.variances[c]
		lean := -2 * mean * variance * perSample
		p.expected[constant] += mean
		p.running[constant] += variance
		p.third[constant] += lean
		perCount := perSample * p.data.worth
		if p.data.weighted {
			p.data.sumUp(cell.rows, p.ups)
			addScaled(p.expected[:constant], mean*perCount, p.ups)
			addScaled(p.running[:constant], variance*perCount, p.ups)
			addScaled(p.third[:constant], lean*perCount, p.ups)
			continue
		}
		for rows := cell.rows; len(rows) > 0; {
			var unit float64
			rows, unit = p.data.countUp(rows, p.tally)
			unit *= perCount
			p.amounts = [3]float64{mean * unit, variance * unit, lean * unit}
			kernel.AddCounts(&p.lists, &p.amounts, p.tally)
		}
	}
	p.settle(p.cross, p.running)

	// The sums so far are of (x_j + 1)/2, and the entry after them is the sum of 1.
	signed := func(sums []float64) {
		for j := range constant {
			sums[j] = 2*sums[j] - sums[constant]
		}
	}
	signed(p.expected)
	signed(p.third)
	signed(p.running)
	for k := range size {
		signed(p.cross[k*width:][:width])
	}
}

// profileEdge returns the curve of parameter k, which is in the regression.
// least is the objective at θ.
//
// Near θ the curve is a parabola. If few samples say anything about the edge, that parabola is wrong at J = 0, so
// the regression is fitted again with J held at zero.
func (p *profiler) profileEdge(theta []float64, k int, least float64) curve {
	// That second fit can change whether the pair is an edge only if z² = (J/standard error)² is between these two
	// values.
	const unlikely, certain = 2, 25
	// With more information than this, a J in that range of z² is so small that the parabola is accurate down to
	// zero.
	const wellInformed = 500
	t, precision := theta[k], p.precision[k]
	information := max(1/p.pinned.variance(k)-precision, leastInformation)
	rise := precision * t // at the optimum, the likelihood's slope balances the prior's
	height := rise*t + information*t*t/2
	if unlikely < 2*height && 2*height < certain && information < wellInformed {
		height = p.pinned.minimiseWithout(&p.regression, k, theta, pinTolerance) - (least - precision*t*t/2)
	}
	near := parabolaAt(t, height, rise, information)
	return curve{offset: float32(near.offset), slope: float32(near.slope), information: float32(near.information)}
}
