package cli

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestALongFileWithWavesIsAdvisedOneWave(t *testing.T) {
	for _, layout := range []string{"%[1]s,%[2]s,%[3]s,%[4]s\n", "%[1]s,%[3]s,%[2]s,%[4]s\n"} {
		rng := rand.New(rand.NewPCG(1, 2))
		long, wide := fmt.Sprintf(layout, "id", "wave", "item", "value"), "a,b,c,d,e\n"
		for person := range 40 {
			for _, wave := range []string{"before", "after"} {
				var row []string
				for _, item := range strings.Fields("a b c d e") {
					row = append(row, fmt.Sprint(rng.IntN(2)))
					long += fmt.Sprintf(layout, fmt.Sprint("p", person), wave, item, row[len(row)-1])
				}
				if wave == "before" {
					wide += strings.Join(row, ",") + "\n"
				}
			}
		}
		const fit, advised = "fit - --json --lambda 0.02", " --long id,item,value --where wave=before"
		if first := firstAdvice(t, long, "-"); !slices.Equal(first, strings.Fields(advised)) {
			t.Errorf("advised: %q", first)
		}
		if got, want := run(long, fit+advised).ok(t).stdout, run(wide, fit).ok(t).stdout; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
