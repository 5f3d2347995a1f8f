package cli

import (
	"encoding/csv"
	"encoding/xml"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/ui/internal/picture/netlayout"
)

// placesOf fits a file, and returns the names and places in its GraphML.
func placesOf(t *testing.T, stdin, line string) (names []string, places []r2.Vec) {
	t.Helper()
	var file struct {
		Nodes []struct {
			Data []struct {
				Key   string `xml:"key,attr"`
				Value string `xml:",chardata"`
			} `xml:"data"`
		} `xml:"graph>node"`
	}
	check(t, xml.Unmarshal([]byte(run(stdin, line+" --out graphml:-").ok(t).stdout), &file))
	for _, node := range file.Nodes {
		values := map[string]string{}
		for _, data := range node.Data {
			values[data.Key] = data.Value
		}
		names, places = append(names, values["label"]), append(places, r2.Vec{X: numberIn(t, values["x"]), Y: numberIn(t, values["y"])})
	}
	return names, places
}

func numberIn(t *testing.T, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	check(t, err)
	return v
}

func TestTheLayoutDependsOnTheDataAlone(t *testing.T) {
	samples := run("", "sample --preset paper-random --spins 12 --edges 12 --samples 500").ok(t).stdout
	_, want := placesOf(t, samples, "fit - --lambda 0.3")
	if _, got := placesOf(t, samples, "fit - --lambda 0.01 --method mpf --threads 1"); len(got) != 12 || !slices.Equal(got, want) {
		t.Errorf("another fit moves the spins from %v to %v", want, got)
	}
	_, ring := placesOf(t, samples, "fit - --lambda 0.3 --layout ring")
	centre := netlayout.Bounds(ring).Center()
	for _, place := range ring {
		if math.Abs(r2.Norm(r2.Sub(place, centre))-r2.Norm(r2.Sub(ring[0], centre))) > 0.05 {
			t.Fatalf("not a ring: %v", ring)
		}
	}
}

func TestPublicDataShowTheirGroups(t *testing.T) {
	const folder = "../../../shared/data/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public data sets are absent")
	}
	groups := map[string]string{}
	senate, err := csv.NewReader(strings.NewReader(read(t, folder+"Senate106.csv"))).ReadAll()
	check(t, err)
	for _, row := range senate[1:] {
		groups[row[0]] = row[slices.Index(senate[0], "party")]
	}
	for _, symptom := range strings.Fields("blurts fidget interrupt motor quiet runs seat talks turn") {
		groups[symptom] = "hyperactive"
	}
	for _, file := range []string{"Senate106.csv --transpose --missing impute", "ADHD.csv --columns 2-19"} {
		names, places := placesOf(t, "", "fit --lambda 1 "+folder+file)
		atHome := 0
		for i, place := range places {
			nearest := (i + 1) % len(places)
			for j, other := range places {
				if j != i && r2.Norm(r2.Sub(place, other)) < r2.Norm(r2.Sub(place, places[nearest])) {
					nearest = j
				}
			}
			if groups[names[nearest]] == groups[names[i]] {
				atHome++
			}
		}
		t.Logf("%s: %d of %d are nearest to one of their own", file, atHome, len(names))
		if 10*atHome < 9*len(names) {
			t.Fail()
		}
	}
}

func TestPathFromAutoStartsWhereTheFirstEdgeEnters(t *testing.T) {
	samples := run("", "sample --preset chain --spins 6 --samples 300").ok(t).stdout
	for _, flags := range []string{"", "--method mpf", "--lambda-h 0"} {
		rows, err := csv.NewReader(strings.NewReader(run(samples, "path - --from auto --points 4 --out - "+flags).ok(t).stdout)).ReadAll()
		check(t, err)
		first := numberIn(t, rows[1][0])
		for share, empty := range map[float64]bool{1: true, 0.995: false} {
			summary := run(samples, "fit - "+flags+" --lambda", strconv.FormatFloat(share*first, 'g', -1, 64)).ok(t).stdout
			if strings.Contains(summary, " 0 edges") != empty {
				t.Errorf("%q at %v of the first lambda: %s", flags, share, summary)
			}
		}

		// The last rows are the fit at the last λ.
		edges, err := csv.NewReader(strings.NewReader(run(samples, "fit - --lambda 0.003 --out csv:- "+flags).ok(t).stdout)).ReadAll()
		check(t, err)
		for _, edge := range edges[1:] {
			k := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row[:3], []string{"0.003", edge[0], edge[1]}) })
			if k < 0 || math.Abs(numberIn(t, rows[k][3])-numberIn(t, edge[2])) > 1e-3 {
				t.Errorf("%q: the path lacks %v", flags, edge)
			}
		}
	}
}

func TestPathRefusesWhatItCannotStart(t *testing.T) {
	const unrelated, related = "a,b\n0,0\n0,1\n1,0\n1,1\n", "a,b\n0,0\n0,0\n1,0\n1,1\n"
	for _, c := range []struct {
		samples, flags, message string
		status                  int
	}{
		{related, "--from soon", "a number or auto", 2}, {related, "--from auto --ridge", "give --from a number", 2},
		{related, "--from auto --to 9", "a smaller value", 2}, {related, "--out path.txt", ".csv .png", 2},
		{unrelated, "--from auto", "no edge enters", 1},
	} {
		if o := run(c.samples, "path - "+c.flags); o.status != c.status || !strings.Contains(o.stderr, c.message) {
			t.Errorf("%s: exit %d, %s", c.flags, o.status, o.stderr)
		}
	}
	for _, flags := range []string{"--points 1", "--from 9 --to 8", "--from auto"} {
		if svg := run(related, "path - --out svg:- "+flags).ok(t).stdout; strings.Contains(svg, "NaN") || !strings.Contains(svg, "The path has") {
			t.Errorf("%s: %s", flags, svg)
		}
	}
}
