package dataset

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// code turns the chosen series into variables and leaves out the rest.
func (g *grid) code(ctx context.Context, chosen []choice) ([]*variable, error) {
	codings := fileCodings(chosen)
	var variables []*variable
	var empty, rejected, cut, uncut []*series
	for _, c := range chosen {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var v *variable
		var err error
		switch {
		case c.present == 0, g.isRowNames(c.series) && !c.demanded:
		case g.isScale(c):
			v, err = g.binarize(c.series)
			cut = append(cut, c.series)
		default:
			if v, err = g.codeBinary(c, codings); g.missesThreshold(c.series) {
				uncut = append(uncut, c.series)
			}
		}
		switch {
		case err != nil:
			return nil, err
		case v != nil:
			variables = append(variables, v)
		case c.demanded:
			return nil, fmt.Errorf("--columns names %s, which is not binary: it holds %s%s",
				g.describe(c.series), c.examples(), g.binarizeAdvice(c.mostlyNumbers()))
		case c.present > 0:
			rejected = append(rejected, c.series)
		case c.name != "" || slices.ContainsFunc(c.entries, func(text string) bool { return text != "" }):
			empty = append(empty, c.series)
		}
	}
	if err := g.reportRejected(rejected, len(variables)); err != nil {
		return nil, err
	}
	if len(empty) > 0 {
		g.warn("left out %s with no values: %s", message.Plural(len(empty), g.noun()), g.describeAll(empty))
	}
	if len(uncut) > 0 {
		g.warn("did not apply --binarize %s to what is binary already: %s", g.Binarize, g.describeAll(uncut))
	}
	g.warnOfCommas(cut)
	return variables, nil
}

// reportRejected warns of series that are not binary, or fails if none is.
func (g *grid) reportRejected(rejected []*series, kept int) error {
	scales := 0
	for _, s := range rejected {
		if s.mostlyNumbers() && len(s.levels) > 2 && !s.numbersRows() {
			scales++
		}
	}
	advice := g.binarizeAdvice(scales > 0 && scales >= kept) + g.tickAdvice(rejected)
	switch {
	case kept == 0 && len(rejected) == 0:
		return errors.New("the table has no variable with a value")
	case kept == 0:
		last := rejected[len(rejected)-1]
		return fmt.Errorf("no %s is binary: %s holds %s%s", g.noun(), g.describe(last), last.examples(), advice)
	case len(rejected) > 0:
		g.warn("left out %s as not binary: %s%s", message.Plural(len(rejected), g.noun()), g.describeAll(rejected), advice)
	}
	return nil
}

// isRowNames reports whether s is the unnamed first column that R and pandas write.
func (g *grid) isRowNames(s *series) bool {
	return s.position == 0 && g.named && !g.Transpose && s.allDifferent() && len(g.series) > 1 &&
		(s.name == "" || s.name == "Unnamed: 0" && s.codes[0] == source.Zero)
}

func (p profile) examples() string {
	var texts []string
	for _, l := range p.levels[:min(len(p.levels), 4)] {
		texts = append(texts, message.Quote(l.Text))
	}
	switch {
	case p.present == 0:
		return "nothing"
	case p.overflow || len(texts) < len(p.levels):
		texts = append(texts, "...")
	}
	return message.List(texts)
}
