package web

import (
	"slices"
	"strings"
	"testing"
)

func TestAnAddressIsACommandLine(t *testing.T) {
	for query, want := range map[string]string{
		"":                                    "",
		"?preset=chain&lambda=0.2&view=path":  "--preset=chain --lambda=0.2 --view=path",
		"refine&ridge=false&lambda_h=1e-3":    "--refine --ridge=false --lambda-h=1e-3",
		"theme=light&lesson=zeros":            "lesson --theme=light -- zeros",
		"lesson=--help":                       "lesson -- --help",
		"compare=pl%2Cpl:ridge&utm_source=x&": "--compare=pl,pl:ridge",
		"view=%zz&=fit":                       "--view=%zz",
	} {
		if got := strings.Join(Arguments(query), " "); got != want {
			t.Errorf("%q gives %q, not %q", query, got, want)
		}
	}
}

func TestTheAddressFollowsTheReproduceCommand(t *testing.T) {
	const opened = "?preset=dense&theme=light&pace=0"
	for command, want := range map[string]string{
		"--preset chain --scale -1 --lambda 1e+06 --compare pl,pl:ridge --refine=false --strict": "preset=chain&scale=-1&lambda=1e%2B06&compare=pl,pl:ridge&refine=false&strict&theme=light&pace=0",
		"lesson zeros":                       "lesson=zeros&theme=light",
		"patients.csv --where diagnosis=flu": "theme=light&pace=0",
		"--preset patients.toml --lambda 1":  "theme=light&pace=0",
	} {
		if got := Query(strings.Fields(command), opened); got != want {
			t.Errorf("%q gives %q, not %q", command, got, want)
		}
	}
	back := Arguments(Query([]string{"--lambda", "1e+06", "--strict"}, ""))
	if !slices.Equal(back, []string{"--lambda=1e+06", "--strict"}) {
		t.Error(back)
	}
}

func TestKeysAreLeftOutAsTheAddressSpeltThem(t *testing.T) {
	rest, keys := Without("?mc_cid=1&compare=pl%2Cmpf&ref&refine", []string{"mc-cid", "ref"})
	if rest != "compare=pl%2Cmpf&refine" || !slices.Equal(keys, []string{"mc_cid", "ref"}) {
		t.Errorf("%q is left, without %q", rest, keys)
	}
}
