package posterior

import "math"

// curve is a log likelihood along one coupling t, less its value at t = 0:
//
//	offset + slope·t − information·(exp(skew·t) − 1 − skew·t)/skew²
//
// With no skew that is a parabola. With skew it also matches a third
// derivative, and is then exact for a Poisson count, such as the number of
// samples in which two rare spins are both +1. A parabola would take one such
// coincidence for proof of an edge.
//
// There are two curves for every pair, so they are kept in single precision.
type curve struct{ offset, slope, information, skew float32 }

// parabola is the log likelihood offset + slope·t − information·t²/2. The offset
// is not zero where the parabola approximates a curve near its peak, and not near t = 0.
type parabola struct{ offset, slope, information float64 }

// average returns the mean of the curves that a pair's two spins give. PL is
// their sum, which counts the pair's evidence twice.
func average(a, b curve) curve {
	information := a.information + b.information
	skew := (a.skew*a.information + b.skew*b.information) / information
	return curve{(a.offset + b.offset) / 2, (a.slope + b.slope) / 2, information / 2, skew}
}

// nearPeak returns the parabola that touches the curve at the posterior's mode
// under the prior N(0, variance). Integrating it is Laplace's approximation.
func (c curve) nearPeak(variance float64) parabola {
	const mostSteps, longestMove, negligibleSkew, negligibleGain = 30, 0.5, 0.02, 1e-3
	offset, slope, information, skew := float64(c.offset), float64(c.slope), float64(c.information), float64(c.skew)
	if skew*slope < -information {
		// With this skew the curve would grow without bound, but a log probability is
		// at most zero. Use the strongest skew at which the curve still levels off.
		skew = -information / slope
	}
	if math.Abs(skew) < negligibleSkew {
		return parabola{offset, slope, information}
	}
	t := slope / (information + 1/variance)
	if skew*t > 0 {
		t = math.Log1p(skew*t) / skew // start near the peak: Newton's method is slow on an exponential
	}
	// Newton's method. rise is the curve's first derivative at t, and bend is minus its second.
	for steps := 0; ; steps++ {
		growth := math.Exp(skew * t)
		rise, bend := slope-information*(growth-1)/skew, information*growth
		step := (rise - t/variance) / (bend + 1/variance)
		if step*step*(bend+1/variance) < negligibleGain || steps == mostSteps {
			height := offset + slope*t - information*(growth-1-skew*t)/(skew*skew)
			return parabolaAt(t, height, rise, bend)
		}
		t += max(-longestMove, min(longestMove, step))
	}
}

// parabolaAt returns the parabola with the given height, first derivative, and
// negated second derivative at t.
func parabolaAt(t, height, rise, bend float64) parabola {
	return parabola{offset: height - rise*t - bend*t*t/2, slope: rise + bend*t, information: bend}
}
