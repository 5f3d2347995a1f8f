package cli

import (
	"encoding/json"
	"html"
	"math"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"isinglass/ui/internal/files/report"
)

type reported struct {
	J, Lower, Upper, Stability, Probability [][]float64
	Resamples                               int
	Refined                                 bool
	Variables                               []report.Variable
	Warnings                                []string
	Methods, Command                        string
}

func reportedBy(t *testing.T, o outcome) (r reported) {
	t.Helper()
	check(t, json.Unmarshal([]byte(o.ok(t).stdout), &r))
	return r
}

// In this histogram b follows a in 80% of the samples, c opposes it in 90%, and d is free.
const starOfThree = `count,a,b,c,d
270,1,1,0,0
270,1,1,0,1
30,1,1,1,0
30,1,1,1,1
68,1,0,0,0
68,1,0,0,1
7,1,0,1,0
7,1,0,1,1
90,0,0,1,0
90,0,0,1,1
10,0,0,0,0
10,0,0,0,1
22,0,1,1,0
22,0,1,1,1
3,0,1,0,0
3,0,1,0,1
`

func TestReportIsARefinedAndResampledFit(t *testing.T) {
	r := reportedBy(t, run(starOfThree, "report - --counts --json"))
	if !r.Refined || r.Resamples != 1000 || !strings.Contains(r.Methods, "1000 bootstrap resamples") {
		t.Fatalf("refined %v, %d resamples: %s", r.Refined, r.Resamples, r.Methods)
	}
	fitted := reportedBy(t, run(starOfThree, "fit - --counts --json --refine --bootstrap 1000"))
	fitted.Variables, fitted.Warnings, fitted.Methods, fitted.Command = r.Variables, r.Warnings, r.Methods, r.Command
	if !reflect.DeepEqual(r, fitted) {
		t.Errorf("report has %v, and fit %v", r, fitted)
	}

	// Each weight is a quarter of a log odds ratio. Guessing c = −1 errs in 30% of the samples, and knowing a in 10%.
	ab, ac := math.Log(16)/4, math.Log(81)/4
	a, c, d := r.Variables[0], r.Variables[2], r.Variables[3]
	for name, pair := range map[string][2]float64{
		"a's strength": {a.Strength, ab + ac}, "a's influence": {a.ExpectedInfluence, ab - ac}, "a's share": {a.Plus, 0.75},
		"c's accuracy": {c.Accuracy, 0.9}, "c's baseline": {c.Baseline, 0.7}, "c's predictability": {c.Predictability, 2.0 / 3},
		"d's strength": {d.Strength, 0}, "d's predictability": {d.Predictability, 0},
	} {
		if math.Abs(pair[0]-pair[1]) > 0.01+0.02*math.Abs(pair[1]) {
			t.Errorf("%s is %v, not %v", name, pair[0], pair[1])
		}
	}
}

func TestReportsCommandReproducesIt(t *testing.T) {
	quoteForUnix(t)
	for _, flags := range []string{
		"", "--refine=false --select cv --seed 5", "--columns a,b,c --lambda 0.05 --coding 01 --layout ring --check=false",
		"--method isingfit", "--method mean-field", "--method likelihood --threshold 0.8", "--refine=false --lambda 0", "--gamma 0.5 --standardize",
	} {
		first := run(starOfThree, "report - --counts --bootstrap 40 --threads 2 --out html:- "+flags).ok(t).stdout
		command := regexp.MustCompile(`<pre><code>isinglass (.*) --out report.html<`).FindStringSubmatch(first)
		if command == nil {
			t.Fatalf("%q: the page has no command", flags)
		}
		if again := run(starOfThree, html.UnescapeString(command[1])+" --threads 1 --out html:-").ok(t).stdout; again != first {
			t.Errorf("%q: %s gives another page", flags, command[1])
		}
	}
}

func TestReportPageKeepsNamesAsTextAndNeedsNothingElse(t *testing.T) {
	header := `count,<script>x</script>,"""><img src=x>",</text></svg>&amp;,{{.}}` + "\x1b[2J\u202e"
	rows := strings.Replace(starOfThree, "count,a,b,c,d", header, 1) + "5,1,NA,0,0\n"
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	o := run("", "report --counts --bootstrap 10 --out", path, write(t, dir, "a&b.csv", rows)).ok(t)
	page := read(t, path)
	for _, banned := range []string{"<script", "<img", "\x1b", "\u202e", "http:", "https:", "url(", "<link", "NaN", "ZgotmplZ"} {
		if strings.Contains(page, banned) {
			t.Errorf("the page has %q", banned)
		}
	}
	if strings.Count(page, "<svg") != strings.Count(page, "</svg>") || strings.Count(page, "<figure") != 4 {
		t.Error("a figure is missing, or a name has ended one")
	}
	text, warnings := html.UnescapeString(page), strings.Split(strings.TrimSpace(o.stderr), "\n")
	if len(warnings) < 2 {
		t.Errorf("want warnings of a dropped row and of few resamples: %q", warnings)
	}
	for _, want := range append(warnings, "<script>x</script>", "a&b.csv", "with a missing value were excluded") {
		if !strings.Contains(text, strings.TrimPrefix(want, "warning: ")) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestReportOfAnEmptyGraphSaysWhatToTry(t *testing.T) {
	for _, rows := range []string{"n,a,b\n9,0,0\n9,0,1\n9,1,0\n9,1,1\n", "n,a,b\n9,0,0\n8,0,1\n8,1,0\n9,1,1\n", "n,a,b\n9,0,1\n9,1,1\n", "n,a,b\n1,0,1\n1,1,0\n"} {
		page := run(rows, "report - --counts --bootstrap 40 --out html:-").ok(t).stdout
		if !strings.Contains(page, "<strong>no edges</strong>") || !strings.Contains(page, "--select cv") || strings.Contains(page, "NaN") {
			t.Errorf("%q: %s", rows, page)
		}
	}
}
