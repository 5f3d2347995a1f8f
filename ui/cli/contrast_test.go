package cli

import (
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

type contrasted struct {
	P          float64
	PEdge      float64 `json:"p_edge"`
	Difference [][]float64
	PairP      [][]float64 `json:"pair_p"`
	Z          [][]float64
	Groups     []struct {
		Name    string
		Samples int
	}
}

func TestContrastFindsThePairThatDiffersAndNotOtherFields(t *testing.T) {
	t.Parallel()
	same := run("", "contrast testdata/groups-same.csv --by arm").ok(t).stdout
	if !strings.HasPrefix(same, "There is no evidence that the networks of arm = a and arm = b differ") || !strings.Contains(same, "is not evidence of none") {
		t.Error(same)
	}
	got := decode[contrasted](t, run("", "contrast testdata/groups-differ.csv --by arm --json"))
	if got.P >= 0.01 || got.PEdge != got.PairP[10][11] || len(got.Groups) != 2 || got.Groups[1].Name != "b" || got.Groups[1].Samples != 400 {
		t.Errorf("%+v", got)
	}
	for i, row := range got.PairP {
		for j, p := range row {
			if differs := min(i, j) == 10 && max(i, j) == 11; differs != (p <= 0.05) || differs && got.Difference[i][j]*got.Z[i][j] <= 0 {
				t.Errorf("s%d and s%d have p %v, z %v and a difference of %v", i+1, j+1, p, got.Z[i][j], got.Difference[i][j])
			}
		}
	}
}

func TestTheContrastPageKeepsNamesAsTextAndCanBeMadeAgain(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	data := strings.NewReplacer("s11", "<b>s11", "\na,", "\n<i>,").Replace(read(t, "testdata/groups-differ.csv"))
	out := filepath.Join(dir, "page.html")
	summary := run(data, "contrast - --by arm --seed 3 --bootstrap 499 --out", out).ok(t).stdout
	page := read(t, out)
	if !strings.Contains(summary, "<b>s11 -- s12") || strings.Contains(page, "<b>") || strings.Contains(page, "<i>") || strings.Count(page, "<figure><svg") != 2 {
		t.Errorf("%s\n%.3000s", summary, page)
	}
	for _, want := range []string{"&lt;b&gt;s11</bdi> – <bdi>s12", "499 draws", "isinglass contrast - --by arm --seed 3 --bootstrap 499 --out contrast.html"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestContrastSaysWhatIsWrongWithTheGroups(t *testing.T) {
	t.Parallel()
	data := read(t, "testdata/groups-same.csv")
	three := strings.Replace(data, "\na,", "\nc,", 30)
	for _, c := range []struct {
		data, flags, says string
		status            int
	}{
		{data, "", "--by COLUMN", 2},
		{data, "--by colour", `--by names "colour"`, 1},
		{strings.ReplaceAll(data, "\nb,", "\na,"), "--by arm", "every row that was read has arm = a", 1},
		{three, "--by arm", "--where arm=a --where arm=b", 1},
		{three, "--by arm --where arm=a --where arm=c", "arm = c has only 30 samples' worth", 0},
		{strings.Replace(data, "\na,", "\nc,", 5), "--by arm --where arm=a --where arm=c", "has only 5 samples", 1},
		{strings.ReplaceAll(data, "\nb,1,", "\nb,0,"), "--by arm", "constant in the group arm = b has no edges there to compare, so its pairs are not tested: s1", 0},
	} {
		if got := run(c.data, "contrast - --bootstrap 99 "+c.flags); got.status != c.status || !strings.Contains(got.stderr, c.says) {
			t.Errorf("%s: status %d, %s", c.flags, got.status, got.stderr)
		}
	}
}

func TestAFileThatIsSortedByItsGroupsIsNoSeries(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	rows := "arm,p,q,r,s\n"
	for row := range 600 {
		arm, share := []string{"a", "b"}[row/300], []float64{0.1, 0.9}[row/300]
		rows += arm
		for range 4 {
			rows += map[bool]string{true: ",1", false: ",0"}[rng.Float64() < share]
		}
		rows += "\n"
	}
	for command, warns := range map[string]bool{"fit - --columns 2-5": true, "contrast - --by arm": false} {
		if stderr := run(rows, command).ok(t).stderr; strings.Contains(stderr, "rows are alike") != warns {
			t.Errorf("%s: %s", command, stderr)
		}
	}
}
