package infer

import (
	"cmp"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// arrangeSamples puts the samples of a long series in the order of their numbers or dates, which are in
// column c. Under Blank "no" it fills gaps in the numbering with empty samples; otherwise it warns of the
// gaps. A file that lists only the +1 cells has no row for a sample in which nothing occurred, so it gets
// the warning even without Options.Series, unless c is named like a column of ids.
func (p *plan) arrangeSamples(c *column, samples grid.Numbering) (grid.Numbering, error) {
	// Bytes for a sample's moment, subject, place and name, and for a sample that fills a gap.
	const sampleSize, filledSize = 80, 32
	const mostFilled = 10_000_000
	if !p.Series && (len(p.Long) == 3 && !p.blankIsNo() || subjectName.MatchString(c.Name)) {
		return samples, nil
	}
	if err := p.table.Reserve(len(samples.Names), sampleSize); err != nil {
		return samples, err
	}
	subjects := p.subjectsOf(samples)
	order, moments := p.orderInTime(c, samples, subjects)
	if order == nil {
		return samples, nil
	}
	gaps, total := gapsBefore(order, moments, subjects)
	fills := p.Series && p.blankIsNo()
	if total > 0 && !fills {
		p.warnOfGaps(c, samples, order, gaps, total)
	}
	switch {
	case !p.Series:
		return samples, nil
	case !fills:
		clear(gaps)
		total = 0
	case total > mostFilled:
		return samples, advice.About("Blank", fmt.Sprintf("no would fill the gaps in %s with %d samples, more than the limit of %d; count the events in wider bins of time",
			p.describe(c), total, mostFilled))
	case p.table.Reserve(int(total), filledSize) != nil:
		return samples, p.table.Err()
	}

	names := make([]string, 0, len(order)+int(total))
	place := make([]int32, len(order))
	for k, sample := range order {
		names = names[:len(names)+int(gaps[k])]
		place[sample], names = int32(len(names)), append(names, samples.Names[sample])
	}
	for row, sample := range samples.OfRow {
		if sample >= 0 {
			samples.OfRow[row] = place[sample]
		}
	}
	return grid.Numbering{OfRow: samples.OfRow, Names: names}, nil
}

// orderInTime returns the samples from first to last, and the point in time of each sample. It returns nil
// if the names of the samples are neither numbers nor dates.
func (p *plan) orderInTime(c *column, samples grid.Numbering, subjects [][]byte) (order []int, moments []int64) {
	readings := cell.Moments(samples.Names)
	if len(readings) == 0 {
		// If each sample's rows stand together, the file gives their order as a wide file does.
		if p.Series && !slices.IsSorted(samples.OfRow) {
			p.notes = append(p.notes, advice.About("Series", "finds neither numbers nor dates in "+p.describe(c)+
				", so the samples are in the order in which they first appear; if that is not the order of time, number them"))
		}
		return nil, nil
	}
	order = make([]int, len(samples.Names))
	for sample := range order {
		order[sample] = sample
	}
	by := func(moments []int64) func(a, b int) int {
		return func(a, b int) int { return cmp.Or(cmp.Compare(moments[a], moments[b]), a-b) }
	}
	gapsUnder := func(moments []int64) int64 {
		slices.SortFunc(order, by(moments))
		_, total := gapsBefore(order, moments, subjects)
		return total
	}
	// A date such as 01/02/2020 has two readings. The reading that leaves fewer gaps is the likelier.
	moments = slices.MinFunc(readings, func(a, b []int64) int { return cmp.Compare(gapsUnder(a), gapsUnder(b)) })
	slices.SortFunc(order, by(moments))
	if p.Series && slices.ContainsFunc(readings, func(other []int64) bool { return !slices.IsSortedFunc(order, by(other)) }) {
		p.notes = append(p.notes, advice.About("Series", fmt.Sprintf("cannot tell days from months in %s, and took %s for the last date; write dates as 2020-12-31",
			p.describe(c), message.Quote(samples.Names[order[len(order)-1]]))))
	}
	return order, moments
}

// subjectsOf returns each sample's cell in the column of Options.Subject, or nil if there is no such column.
func (p *plan) subjectsOf(samples grid.Numbering) [][]byte {
	c, err := p.lookUpKey("Subject", p.Subject)
	if err != nil || p.Subject == "" {
		return nil
	}
	subjects := make([][]byte, len(samples.Names))
	for row, sample := range samples.OfRow {
		if sample >= 0 && len(subjects[sample]) == 0 {
			subjects[sample] = c.Text(row)
		}
	}
	return subjects
}

// gapsBefore counts the steps that are skipped just before each sample in the order, and their total. A
// step is the greatest common divisor of the distances in time. A new series starts where the subject
// changes, so no step is skipped there.
func gapsBefore(order []int, moments []int64, subjects [][]byte) (gaps []int64, total int64) {
	gaps = make([]int64, len(order))
	var step int64
	for k := 1; k < len(order); k++ {
		if subjects == nil || string(subjects[order[k]]) == string(subjects[order[k-1]]) {
			gaps[k] = moments[order[k]] - moments[order[k-1]]
		}
		for rest := gaps[k]; rest > 0; { // Euclid's algorithm
			step, rest = rest, step%rest
		}
	}
	for k, distance := range gaps {
		if distance > 0 {
			gaps[k] = distance/step - 1
			total += gaps[k]
		}
	}
	return gaps, total
}

func (p *plan) warnOfGaps(c *column, samples grid.Numbering, order []int, gaps []int64, total int64) {
	// Numbers with wider gaps than this are taken for ids, unless Options.Series is set.
	const mostLackingPerListed = 100
	if !p.Series && total > mostLackingPerListed*int64(len(order)) {
		return
	}
	k := slices.IndexFunc(gaps, func(gap int64) bool { return gap > 0 })
	text := fmt.Sprintf("%s skips %d of its %d steps, the first after %s; the file has no rows for them, and leaving out samples in which nothing occurred makes false edges",
		p.describe(c), total, total+int64(len(order)), message.Quote(samples.Names[order[k-1]]))
	fill := advice.Set("if they are steps of time in which nothing occurred", "Blank", "no")
	if !p.Series {
		fill.Settings = append(fill.Settings, reading.Setting{Option: "Series", Values: []string{"true"}})
	}
	p.warn(text, fill)
}
