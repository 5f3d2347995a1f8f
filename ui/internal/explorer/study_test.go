package explorer

import (
	"testing"

	"isinglass/presets"
)

func TestAKeyChoosesTheStudysBudget(t *testing.T) {
	u := start(t, quick("lattice", presets.Changes{Side: new(2), View: new("study"), Solver: new("ista")}), trueColor, 120, 36)
	u.settle().sees("instances, converged")
	u.keys("B").settle().sees("200 ISTA steps", "50 ISTA steps")
	u.keys("B").settle().sees("instances, converged")
}
