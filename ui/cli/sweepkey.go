package cli

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"isinglass/engine/ising"
	"isinglass/engine/study"
)

// cacheName names a plan's folder in the cache. The text that it hashes is a stored
// format: if it changes, sweeps that were interrupted before an upgrade start again.
// So a new field of the plan is written only where it is set, as Standardize is.
func cacheName(plan study.Plan) string {
	var penalties, lanes []string
	for _, p := range plan.Penalties {
		penalties = append(penalties, fmt.Sprintf("{J:%g H:%g Ridge:%t%s}", p.J, p.H, p.Ridge, textIf(p.Standardize, " Standardize:true")))
	}
	for _, l := range plan.Lanes {
		lanes = append(lanes, fmt.Sprintf("{Name:%s Method:%s Ridge:%t Budget:%s}", l.Name, l.Method, l.Ridge, l.Budget))
	}
	text := fmt.Sprintf("0.1.0 {Recipe:%s Sampler:%s Seed:%d Methods:%s Samples:%d Penalties:[%s] Budget:%s%s%s}",
		recipeKey(plan.Recipe), plan.Sampler, plan.Seed, plan.Methods, plan.Samples, strings.Join(penalties, " "), plan.Budget,
		textIf(len(lanes) > 0, " Lanes:["+strings.Join(lanes, " ")+"]"), textIf(plan.KL, " KL:true"))
	return fmt.Sprintf("sweep-%.8x", sha256.Sum256([]byte(text)))
}

func recipeKey(r ising.Recipe) string {
	return fmt.Sprintf("{Graph:%s Side:%d Spins:%d Edges:%d Open:%t Scale:%g Couplings:%s Fields:%s}",
		r.Graph, r.Side, r.Spins, r.Edges, r.Open, r.Scale, distributionKey(r.Couplings), distributionKey(r.Fields))
}

func distributionKey(d ising.Distribution) string {
	return fmt.Sprintf("{Min:%g Max:%g Sigma:%g RandomSign:%t}", d.Min, d.Max, d.Sigma, d.RandomSign)
}

func textIf(set bool, text string) string {
	if set {
		return text
	}
	return ""
}
