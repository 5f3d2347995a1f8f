package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/files/figure"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/text/inspection"
	"isinglass/ui/internal/text/words"
)

//go:embed page.html page.css
var files embed.FS

// pageTemplate escapes everything that it is given, except the figures. It is a function,
// because with a variable the linker could not leave templates out of the browser build.
func pageTemplate() *template.Template {
	functions := template.FuncMap{"count": words.Count, "signed": signed, "percent": percent, "chance": chance, "references": referencesOf}
	return template.Must(template.New("page.html").Funcs(functions).ParseFS(files, "*"))
}

// signed writes a weight with a true minus sign, and an exact zero as 0.
func signed(v float64) string {
	if v == 0 {
		return "0"
	}
	return strings.Replace(fmt.Sprintf("%+.3f", v), "-", "−", 1)
}

// percent never rounds a share to none or all.
func percent(share float64) string {
	rounded := math.Round(100 * share)
	switch {
	case rounded == 0 && share > 0:
		return "<1%"
	case rounded == 100 && share < 1:
		return ">99%"
	}
	return strings.Replace(fmt.Sprintf("%d%%", int(rounded)), "-", "−", 1)
}

// chance writes a probability, which is never certain, though it may round to 1.
func chance(p float64) string { return percent(min(p, 0.999)) }

// page is what the template shows.
type page struct {
	*Report
	Title, Methods                 string
	Stages                         []inspection.Stage
	Columns                        []inspection.Row
	ReadingWarnings, OtherWarnings []string

	// The first edges are in the text, and more in an appendix; Unlisted are in neither.
	// Unsteady counts the edges whose interval reaches zero.
	Edges, Unlisted, Negative, Unsteady int
	FirstEdges, MoreEdges               edgeTable
	NearMisses                          edgeTable
	VariableRows                        []variableRow
	Effects                             effectTable
	// ClusterColours is empty where the clusters are not shown.
	ClusterColours []string

	Graph, PathFigure, CheckFigure, RankingFigure template.HTML
	PathMethod                                    string
	PathMarked                                    bool
	Findings                                      []string
}

// WriteHTML writes the page.
func (r *Report) WriteHTML(w io.Writer) error {
	const valuesWidth = 44
	p := page{
		Report: r, Title: titleOf(r.Data), Methods: r.methods(), Effects: r.effects(),
		Stages: inspection.Stages(r.Data.Table.Report), Columns: inspection.Rows(r.Data.Table.Report, valuesWidth),
		PathMethod: methodPhrases[r.pathMethod()], PathMarked: r.path.marked > 0,
	}
	p.sortWarnings()
	p.addEdges()
	if err := p.addFigures(); err != nil {
		return err
	}
	return pageTemplate().Execute(w, p)
}

func titleOf(data *engine.Data) string {
	if data.Source.File == "-" {
		return "standard input"
	}
	return dataset.Printable(filepath.Base(data.Source.File))
}

func (p *page) sortWarnings() {
	ofReading := inspection.Warnings(p.Data.Table)
	for _, warning := range p.Warnings {
		if slices.ContainsFunc(ofReading, func(text string) bool { return dataset.Printable(text) == warning }) {
			p.ReadingWarnings = append(p.ReadingWarnings, warning)
		} else {
			p.OtherWarnings = append(p.OtherWarnings, warning)
		}
	}
}

func (p *page) addEdges() {
	const mostInText, mostListed = 80, 2000
	all := p.edges()
	inText := mostInText
	if len(all.Rows) > mostInText {
		inText /= 2 // so that an appendix is never of a few rows
	}
	p.Edges, p.Unlisted = len(all.Rows), max(0, len(all.Rows)-mostListed)
	p.FirstEdges, p.MoreEdges, p.NearMisses = all.part(0, inText), all.part(inText, mostListed), p.nearMisses()
	for _, row := range all.Rows {
		if row.Weight < 0 {
			p.Negative++
		}
		if all.Intervals && row.ReachesZero() {
			p.Unsteady++
		}
	}
}

func (p *page) addFigures() error {
	picture, err := p.Fit.Picture()
	if err != nil {
		return err
	}
	if p.Edges == 0 {
		picture.Style.Ring = true // on which no two seem closer than others
	}
	p.ClusterColours = picture.ClusterColours()
	p.VariableRows = p.variableRows(func(i int) int { return min(picture.Layout.Cluster[i]+1, len(p.ClusterColours)) })

	figures := map[*template.HTML]figure.Figure{&p.Graph: picture.Graph()}
	if len(p.path.points) > 0 {
		figures[&p.PathFigure] = figure.Path("", p.Fit.Names, p.path.points, p.path.marked)
	}
	if p.droppedCases() {
		figures[&p.RankingFigure] = figure.CaseDropping(p.Ranking.Strength, p.Ranking.Influence)
	}
	if check := p.Fit.Check; check != nil {
		figures[&p.CheckFigure], p.Findings = figure.Check(*check), check.Findings(label.InText(p.Fit.Names))
	}
	for place, f := range figures {
		*place, err = inline(f)
		if err != nil {
			return err
		}
	}
	return nil
}

// inline returns a figure as an element of the page. The SVG writer has escaped its text.
func inline(f figure.Figure) (template.HTML, error) {
	var file strings.Builder
	if err := f.Write(&file, "svg"); err != nil {
		return "", err
	}
	_, element, _ := strings.Cut(file.String(), "<svg")
	attributes, content, _ := strings.Cut(element, ">")
	size, _, _ := strings.Cut(attributes, "xmlns") // HTML needs no namespaces
	return template.HTML("<svg" + size + ">" + content), nil
}

// EdgeProbability is the probability from which a pair is an edge.
func (page) EdgeProbability() float64 { return fit.EdgeProbability }

// ColourOf returns the colour of a cluster, counted from 1.
func (p page) ColourOf(cluster int) string { return p.ClusterColours[cluster-1] }
