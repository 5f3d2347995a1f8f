package inspection

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"isinglass/engine/dataset"
	"isinglass/engine/dataset/reading"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/text/words"
)

// Stage is what one stage of reading found.
type Stage struct{ Name, Finding string }

// Stages sums up a report in a line for each stage.
func Stages(r *reading.Report) []Stage {
	variables, guessed, describing := 0, 0, 0
	for _, c := range r.Columns {
		if c.LeftOut == "" {
			variables++
		}
		if describesRows(c) {
			describing++
		}
		if c.Guessed {
			guessed++
		}
	}
	column, row := "column", "row"
	if r.Transposed {
		column, row = row, column
	}
	header := "none"
	if r.Header != "" {
		header = "names from " + r.Header
	}
	columns := fmt.Sprintf("%s of %s", words.Count(len(r.Columns), column), words.Count(r.Rows, "cell"))
	if r.Reshaped {
		columns += ", made from the file's rows"
	}
	coding := words.Count(variables, "variable")
	if guessed > 0 {
		coding += fmt.Sprintf(", %d with a guessed sign", guessed)
	}
	if describing > 0 {
		coding += "; " + words.Count(describing, column) + " about the " + row + "s"
	}
	if left := len(r.Columns) - variables - describing; left > 0 {
		coding += "; " + words.Count(left, column) + " left out"
	}
	samples := "none, since the file is refused"
	if r.Samples > 0 {
		samples = fmt.Sprintf("%d, from %s", r.Samples, words.Count(r.Rows, row))
	}
	return []Stage{{"cells", r.Format}, {"header", header}, {"columns", columns}, {"coding", coding}, {"samples", samples}}
}

// Row is one column of the file, in words that are safe to print.
type Row struct{ Position, Name, Values, Missing, ReadAs string }

// Headings name the fields of a Row.
var Headings = Row{"#", "name", "values (cells)", "missing", "read as"}

// Rows describes each column, listing as many of its values as fit in a width.
func Rows(r *reading.Report, valuesWidth int) []Row {
	rows := make([]Row, len(r.Columns))
	for i, c := range r.Columns {
		rows[i] = Row{strconv.Itoa(c.Position), dataset.Printable(c.Name), values(c, valuesWidth), strconv.Itoa(c.Missing), readAs(c)}
	}
	return rows
}

// shorten fits users' text into a width. It cuts before escaping, since a cell may be huge.
func shorten(text string, width int) string {
	return ansi.Truncate(dataset.Printable(fmt.Sprintf("%.*s", 4*width, text)), width, "…")
}

func values(c reading.Column, width int) string {
	const longestValue, shortestValue = 20, 4
	// The two values of a variable matter most, so they shrink to stay together.
	valueWidth := longestValue
	for len(c.Values) == 2 && valueWidth > shortestValue && ansi.StringWidth(listValues(c, 2, valueWidth)) > width {
		valueWidth--
	}
	shown := len(c.Values)
	for shown > 1 && ansi.StringWidth(listValues(c, shown, valueWidth)) > width {
		shown--
	}
	for valueWidth > shortestValue && ansi.StringWidth(listValues(c, shown, valueWidth)) > width {
		valueWidth--
	}
	return ansi.Truncate(listValues(c, shown, valueWidth), width, "…")
}

func listValues(c reading.Column, shown, valueWidth int) string {
	var parts []string
	others := c.Others
	for i, v := range c.Values {
		if i < shown {
			parts = append(parts, fmt.Sprintf("%s (%d)", shorten(cmp.Or(v.Text, "empty"), valueWidth), v.Count))
		} else {
			others += v.Count
		}
	}
	if others > 0 {
		parts = append(parts, fmt.Sprintf("… (%d)", others))
	}
	return strings.Join(parts, ", ")
}

// describesRows reports whether a column is part of the design, or names the groups.
func describesRows(c reading.Column) bool {
	return slices.Contains([]string{"subject", "weights", "covariate", "groups"}, c.Role)
}

func readAs(c reading.Column) string {
	const longest = 24
	switch {
	case c.Bins > 0:
		return fmt.Sprintf("a covariate: a category, in %d quantile bins", c.Bins)
	case c.Covariate != "" && c.Role == "subject":
		return c.LeftOut + "; a covariate: a " + c.Covariate
	case c.Covariate != "":
		return "a covariate: a " + c.Covariate
	case describesRows(c):
		return c.LeftOut
	case c.LeftOut != "":
		return "left out: " + c.LeftOut
	case c.Plus == "":
		return "always -1"
	case c.Guessed:
		return shorten(c.Plus, longest) + " is +1 (a guess)"
	}
	return shorten(c.Plus, longest) + " is +1"
}

// Lines returns the stages, an empty line, and a table with a line for each
// column. Names and values shrink to fit a width, if it is not 0.
func Lines(r *reading.Report, width int) []string {
	var lines []string
	for _, stage := range Stages(r) {
		lines = append(lines, fmt.Sprintf("%-7s%s%s", stage.Name, gap, stage.Finding))
	}
	lines = append(lines, "")

	w := fitWidths(r, width)
	names := make([]string, len(r.Columns))
	for i, c := range r.Columns {
		names[i] = dataset.Printable(fmt.Sprintf("%.500s", c.Name))
	}
	names = append([]string{Headings.Name}, label.Shorten(names, w.name)...)
	for i, row := range append([]Row{Headings}, Rows(r, w.values)...) {
		fields := []string{fmt.Sprintf("%*s", w.position, row.Position), pad(names[i], w.name), pad(row.Values, w.values)}
		if w.missing > 0 {
			fields = append(fields, fmt.Sprintf("%*s", w.missing, row.Missing))
		}
		lines = append(lines, strings.Join(append(fields, row.ReadAs), gap))
	}
	return lines
}

const gap = "  "

// widths are those of the fields of a Row. One of 0 is not shown.
type widths struct{ position, name, values, missing, readAs int }

func fitWidths(r *reading.Report, width int) widths {
	const longestName, longestValues, shortestName, shortestValues = 60, 70, 8, 16
	var w widths
	for _, row := range append(Rows(r, longestValues), Headings) {
		w.position = max(w.position, len(row.Position))
		w.name = max(w.name, min(ansi.StringWidth(row.Name), longestName))
		w.values = max(w.values, ansi.StringWidth(row.Values))
		w.missing = max(w.missing, len(row.Missing))
		w.readAs = max(w.readAs, ansi.StringWidth(row.ReadAs))
	}
	room := width - w.position - w.missing - w.readAs - 4*len(gap)
	if width == 0 || w.name+w.values <= room {
		return w
	}
	// A column of zeros is the first to give way.
	if !slices.ContainsFunc(r.Columns, func(c reading.Column) bool { return c.Missing > 0 }) {
		room, w.missing = room+w.missing+len(gap), 0
	}
	w.name = min(w.name, max(room-w.values, room*2/5, shortestName))
	w.values = min(w.values, max(room-w.name, shortestValues))
	return w
}

func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(width-ansi.StringWidth(text), 0))
}
