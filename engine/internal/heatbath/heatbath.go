// Package heatbath holds the random decision at the heart of Gibbs sampling.
package heatbath

import "math"

// logitEdges[k] is the logit of k/256. A uniform number's slot nearly always
// settles a draw without an exponential.
var logitEdges = func() (edges [257]float64) {
	for k := range edges {
		edges[k] = math.Log(float64(k) / float64(256-k))
	}
	return edges
}()

// Flips reports whether a spin flips, given the log odds of that and 64 random bits.
func Flips(logOdds float64, random uint64) bool {
	return logOdds > logitEdges[random>>56] && flipsInSlot(logOdds, random)
}

func flipsInSlot(logOdds float64, random uint64) bool {
	return logOdds >= logitEdges[random>>56+1] || float64(random>>11)/(1<<53)*(1+math.Exp(-logOdds)) < 1
}
