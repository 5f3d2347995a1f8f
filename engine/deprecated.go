package engine

// Path is the first two lanes' optimum over a range of λ.
//
// Deprecated: Use LanePath, of which Snapshot.Paths has one for every lane.
type Path struct {
	// From and To are the largest and the smallest λ planned.
	From, To float64
	Points   [2][]PathPoint
	// Auto is the λ that Settings.Auto would choose, or zero until it is known.
	Auto [2]float64
}

// LeastLoss returns the λ of a lane's least Loss, or zero if there is none.
func (p *Path) LeastLoss(side int) float64 { return LanePath{Points: p.Points[side]}.LeastLoss() }

// BestGraph returns the smallest λ with a lane's highest F1.
func (p *Path) BestGraph(side int) float64 { return LanePath{Points: p.Points[side]}.BestGraph() }

// Race is every solver's way from zero to the optimum, for the first two lanes.
//
// Deprecated: Use Snapshot.Runners, which has every lane.
type Race struct {
	// Runners follow the order of fit.Solvers.
	Runners [2][]Runner
}

// repeatFirstTwoLanes fills the fields that programs written for PL beside MPF read.
func (s *Snapshot) repeatFirstTwoLanes() {
	copy(s.Fits[:], s.Lanes)
	if s.Slices != nil {
		s.Slice = new([2]Slice)
		copy(s.Slice[:], s.Slices)
	}
	if s.Runners != nil {
		s.Race = new(Race)
		copy(s.Race.Runners[:], s.Runners)
	}
	if s.Paths != nil {
		s.Path = &Path{From: s.Paths[0].From, To: s.Paths[0].To}
		for side, path := range s.Paths[:min(len(s.Paths), len(s.Path.Points))] {
			s.Path.Points[side], s.Path.Auto[side] = path.Points, path.Auto
		}
	}
}
