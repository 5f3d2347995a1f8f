package engine

import "isinglass/engine/fit"

// key holds everything that a piece of background work depends on, and the work is done again when its key
// changes. A key holds whole Settings, with the fields that are known not to matter set to zero. A new setting is
// therefore part of every key without a change here.
type key struct {
	settings [MaxLanes]Settings
	resume   *Resume
	lane     int
	plane    [2]Pair
	// hidden tells a blind round's work from the same work after the truth is shown.
	hidden bool
}

// drawKey is everything that an instance, with its folds, depends on.
type drawKey struct {
	sampling sampling
	foldSeed uint64
	hidden   bool
}

func (c Command) drawKey() drawKey { return drawKey{c.dealt().sampling(), c.Seed, c.hidesTruth()} }

// costKey is everything that a method's cost depends on.
type costKey struct {
	draw   drawKey
	method fit.Method
}

// keyOf returns the key of work on some lanes. The function part keeps those of a lane's settings that the work
// depends on.
func keyOf(part func(Settings) Settings, plans ...plan) (k key) {
	for lane, p := range plans {
		k.settings[lane], k.hidden = part(p.settings), p.hidden
	}
	return k
}

// pathOf keeps the settings that decide the optimum at every λ.
func pathOf(s Settings) Settings {
	s.Lambda, s.Auto, s.Compare, s.Solver = [2]float64{}, false, s.Compare.SharingLambda(), ""
	return s
}

// procedureOf keeps the settings that decide a lane's final result: those that pathOf keeps, and either λ or the
// fact that λ is automatic.
func procedureOf(s Settings) Settings {
	part := pathOf(s)
	if s.Auto {
		part.Auto = true
	} else {
		part.Lambda = s.Lambda
	}
	return part
}
