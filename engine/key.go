package engine

import "isinglass/engine/fit"

// key is everything that a piece of background work depends on; the rest is left
// zero. It holds whole Settings, less the fields that are known not to matter, so
// a new setting is part of every key without a change here.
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

// keyOf returns the key of work that depends on a part of each lane's settings.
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

// procedureOf keeps the settings that decide a lane's final result: those of its
// path, and either λ or that λ is automatic.
func procedureOf(s Settings) Settings {
	part := pathOf(s)
	if s.Auto {
		part.Auto = true
	} else {
		part.Lambda = s.Lambda
	}
	return part
}
