package engine

import (
	"reflect"
	"testing"
)

func TestTheDeprecatedFieldsRepeatTheFirstTwoLanes(t *testing.T) {
	c := withLanes(t, "pl,mpf,pl:0.3")
	e := Start(t.Context(), c)
	under := func(analysis Analysis) *Snapshot {
		c.Analysis = analysis
		return settle(t, e, c)
	}
	sliced, traced, raced := under(SliceAnalysis), under(PathAnalysis), under(RaceAnalysis)
	for lane := range 2 {
		path := traced.Paths[lane]
		for name, same := range map[string]bool{
			"Fits":  reflect.DeepEqual(sliced.Fits[lane].Result, sliced.Lanes[lane].Result),
			"Slice": reflect.DeepEqual(sliced.Slice[lane], sliced.Slices[lane]),
			"Race":  reflect.DeepEqual(raced.Race.Runners[lane], raced.Runners[lane]),
			"Path": reflect.DeepEqual(traced.Path.Points[lane], path.Points) && traced.Path.Auto[lane] == path.Auto &&
				traced.Path.BestGraph(lane) == path.BestGraph() && traced.Path.LeastLoss(lane) == path.LeastLoss(),
		} {
			if !same {
				t.Errorf("%s does not repeat lane %d", name, lane)
			}
		}
	}
}
