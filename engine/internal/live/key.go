package live

// key is all that a piece of slow work depends on. What it does not depend on is left zero.
type key struct {
	source Source
	lanes  [MaxLanes]Lane
	saved  Saved
	lane   int
	plane  [2]Pair
	study  Planner
}

// keyOf returns the key of work on lanes, of which it depends on a part.
func keyOf(source Source, part func(Lane) Lane, lanes ...Lane) key {
	k := key{source: source}
	for at, lane := range lanes {
		k.lanes[at] = part(lane)
	}
	return k
}

// costOf is the part of a lane that decides its cost.
func costOf(l Lane) Lane { return Lane{Method: l.Method} }

// pathOf is the part that decides its optimum at every λ.
func pathOf(l Lane) Lane { return Lane{Method: l.Method, Rules: l.Rules} }

// optimumOf is the part that decides its optimum, once λ is known.
func optimumOf(l Lane) Lane { return Lane{Method: l.Method, Rules: l.Rules, Lambda: l.Lambda} }

// procedureOf is the part that decides its optimum, from the choice of λ on.
func procedureOf(l Lane) Lane {
	if l.Auto {
		return Lane{Method: l.Method, Rules: l.Rules, Auto: true}
	}
	return optimumOf(l)
}
