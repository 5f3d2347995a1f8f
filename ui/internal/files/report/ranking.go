package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/label"
)

// Ranking says how far the order of the variables survives the loss of samples.
type Ranking struct{ Strength, Influence fit.CaseDropping }

// clearLead is the share of the resamples in which a variable or an edge must be the
// strongest, to be named as such.
const clearLead = 0.9

// contender is a variable or an edge that may be the strongest.
type contender struct {
	name string
	// size is its strength or |J|, and share that of the resamples in which it is the strongest.
	size, share float64
}

// StrongestVariable names the variable of greatest strength, or those that are level.
func (r *Report) StrongestVariable() string {
	var contenders []contender
	for i, name := range label.InText(r.Fit.Names) {
		c := contender{name: name, size: r.Variables[i].Strength}
		if r.Fit.Intervals != nil {
			c.share = r.Fit.Intervals.Spins[i].Strongest
		}
		contenders = append(contenders, c)
	}
	return r.verdict("variable", slices.DeleteFunc(contenders, func(c contender) bool { return c.size == 0 }))
}

// StrongestEdge names the edge of largest weight, or those that are level. The dash joins an edge's two names.
func (r *Report) StrongestEdge(dash string) string {
	var contenders []contender
	names := label.InText(r.Fit.Names)
	for _, e := range r.Fit.Network().Parameters().Edges() {
		c := contender{name: names[e.I] + " " + dash + " " + names[e.J], size: math.Abs(e.Weight)}
		if r.Fit.Intervals != nil {
			c.share = r.Fit.Intervals.Strongest.J(e.I, e.J)
		}
		contenders = append(contenders, c)
	}
	return r.verdict("edge", contenders)
}

func (r *Report) verdict(noun string, contenders []contender) string {
	const mostNamed = 3
	switch {
	case r.Fit.Model.EdgeCount() == 0:
		return ""
	case r.Fit.Intervals == nil:
		return fmt.Sprintf("Without resamples it is not known which %s is the strongest; --bootstrap 1000 tells.", noun)
	}
	level := levelWithTheFirst(contenders)
	first := level[0]
	switch {
	case first.share >= clearLead:
		return fmt.Sprintf("The strongest %s is %s (%.2f): it leads in %s of the resamples.", noun, first.name, first.size, percent(first.share))
	case len(level) == 1:
		return fmt.Sprintf("No %s is clearly the strongest: %s (%.2f) leads in only %s of the resamples.", noun, first.name, first.size, percent(first.share))
	}
	text := fmt.Sprintf("No %s is clearly the strongest: %d are level. %s (%.2f) leads in %s of the resamples", noun, len(level), first.name, first.size, percent(first.share))
	for _, c := range level[1:min(len(level), mostNamed)] {
		text += fmt.Sprintf(", %s (%.2f) in %s", c.name, c.size, percent(c.share))
	}
	return text + "."
}

// levelWithTheFirst returns the largest in the data, and then as many of the most frequent
// leaders as it takes to lead in a share of clearLead of the resamples between them.
func levelWithTheFirst(contenders []contender) []contender {
	slices.SortStableFunc(contenders, func(a, b contender) int { return cmp.Compare(b.size, a.size) })
	slices.SortStableFunc(contenders[1:], func(a, b contender) int { return cmp.Compare(b.share, a.share) })
	count, total := 1, contenders[0].share
	for count < len(contenders) && total < clearLead && contenders[count].share > 0 {
		total += contenders[count].share
		count++
	}
	return contenders[:count]
}

// RankingVerdict gives the CS coefficients, and how to read that of strength. The
// limits are those of Epskamp, Borsboom and Fried (2018).
func (r *Report) RankingVerdict() string {
	const least, preferred = 0.25, 0.5
	if r.Ranking == nil || r.Fit.Model.EdgeCount() == 0 {
		return ""
	}
	reading := "is stable"
	switch cs := r.Ranking.Strength.CS; {
	case cs < least:
		reading = "should not be interpreted"
	case cs <= preferred:
		reading = "should be read with care"
	}
	return fmt.Sprintf("The ranking by strength %s: its CS coefficient is %.2f, and that of expected influence %.2f (at least %g is needed, and over %g preferred).",
		reading, r.Ranking.Strength.CS, r.Ranking.Influence.CS, least, preferred)
}

// droppedCases reports that the ranking of the variables was tested by dropping samples. It is not tested if all
// variables have the same strength and the same expected influence.
func (r *Report) droppedCases() bool {
	return r.Ranking != nil && len(r.Ranking.Strength.Curve)+len(r.Ranking.Influence.Curve) > 0
}

func (r *Report) rankingSentences() string {
	if !r.droppedCases() {
		return ""
	}
	return fmt.Sprintf("The stability of these indices was assessed by dropping from 5%% to 75%% of the data, in ten steps, and repeating the procedure. "+
		"The correlation-stability coefficient (Epskamp, Borsboom and Fried 2018), the largest proportion at which over 95%% of the repeats "+
		"correlated above %g with the original indices, was %.2f for strength and %.2f for expected influence.",
		fit.CSCorrelation, r.Ranking.Strength.CS, r.Ranking.Influence.CS)
}
