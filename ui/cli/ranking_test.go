package cli

import (
	"encoding/json"
	"html"
	"math"
	"strings"
	"testing"
)

// In this histogram a and b agree in 80% of the samples, and so, independently, do c and d.
const twoEqualEdges = `count,a,b,c,d
160,0,0,0,0
160,0,0,1,1
160,1,1,0,0
160,1,1,1,1
40,0,0,0,1
40,0,0,1,0
40,1,1,0,1
40,1,1,1,0
40,0,1,0,0
40,0,1,1,1
40,1,0,0,0
40,1,0,1,1
10,0,1,0,1
10,0,1,1,0
10,1,0,0,1
10,1,0,1,0
`

func TestOnlyAClearLeaderIsNamed(t *testing.T) {
	for _, c := range []struct {
		rows, flags string
		want        []string
	}{
		{starOfThree, "--bootstrap 100", []string{"The strongest variable is a (", "The strongest edge is a -- c (", "The ranking by strength is stable"}},
		{twoEqualEdges, "--bootstrap 100", []string{"No variable is clearly the strongest: 4 are level", "No edge is clearly the strongest: 2 are level", "should not be interpreted"}},
		{starOfThree, "--bootstrap 0", []string{"not known which variable is the strongest", "not known which edge is the strongest"}},
	} {
		for _, output := range []string{"", " --out html:-"} {
			text := html.UnescapeString(run(c.rows, "report - --counts "+c.flags+output).ok(t).stdout)
			text = strings.ReplaceAll(text, " – ", " -- ") // the page joins two names by a dash
			for _, want := range c.want {
				if !strings.Contains(text, want) {
					t.Errorf("%s%s lacks %q", c.flags, output, want)
				}
			}
		}
	}
}

func TestVariablesHaveIntervalsInEitherCoding(t *testing.T) {
	// a's threshold is its log odds where b and c are 0: 68 samples against 10.
	for coding, want := range map[string][2]float64{"pm1": {math.Log(16*81) / 4, math.Log(3) / 2}, "01": {math.Log(16 * 81), math.Log(6.8)}} {
		o := run(starOfThree, "report - --counts --bootstrap 200 --json --coding "+coding)
		variables := reportedBy(t, o).Variables
		a := variables[0]
		if a.StrengthLower > want[0] || a.StrengthUpper < want[0] || a.StrengthUpper > 1.5*a.StrengthLower || a.Strongest != 1 || variables[1].Strongest != 0 {
			t.Errorf("%s: a strength of %.3f has %+v", coding, want[0], *a.Resampled)
		}
		if math.Abs(a.Field-want[1]) > 0.1 || a.FieldLower > want[1] || a.FieldUpper < want[1] || a.FieldUpper-a.FieldLower > 1.5 {
			t.Errorf("%s: a field of %.3f is given as %.3f, with %+v", coding, want[1], a.Field, *a.Resampled)
		}
		var document struct {
			CS struct {
				Strength  float64
				Influence float64 `json:"expected_influence"`
			}
		}
		check(t, json.Unmarshal([]byte(o.stdout), &document))
		if document.CS.Strength != 0.75 || document.CS.Influence != 0.75 {
			t.Errorf("%s: CS is %+v", coding, document.CS)
		}
	}
}

func TestPredictabilityIsLeftOutForRareValues(t *testing.T) {
	const spikes = "count,a,b\n9400,0,0\n270,0,1\n270,1,0\n60,1,1\n"
	for rows, want := range map[string]bool{spikes: false, starOfThree: true} {
		page := run(rows, "report - --counts --bootstrap 0 --out html:-").ok(t).stdout
		if strings.Contains(page, "no edges") || strings.Contains(page, "redictability") != want {
			t.Errorf("%q: predictability shown should be %v", rows, want)
		}
	}
}
