package netlayout

import (
	"context"
	"math"

	"isinglass/engine/yield"

	"gonum.org/v1/gonum/spatial/r2"
)

// The forces are Fruchterman and Reingold's (1991), as in qgraph: at a distance d
// all spins repel by 1/d, and a spring of weight w pulls by w·d². gonum's EadesR2
// has no limit on a step, no start but a random one, and no hold on loose spins.
const (
	// bridge weakens a spring between two clusters, which opens a gap.
	bridge = 0.25
	// cohesion pulls a spin towards its cluster's centre, and gravity towards that
	// of the picture, both in proportion to the distance.
	cohesion, gravity = 0.5, 0.6
	// Spins nearer than elbowRoom push each other away hard, which leaves room for names.
	elbowRoom, shove = 1.3, 12
)

// settle returns places in the unit square at which the forces balance.
func settle(ctx context.Context, direct ties, clusters [][]int) ([]r2.Vec, error) {
	n := len(direct)
	springs := springsOf(direct, membership(n, clusters))
	places := startingPlaces(direct, clusters)
	forces := make([]r2.Vec, n)

	// A round costs n², so large graphs get fewer.
	const pairBudget, fewestRounds, mostRounds = 60e6, 60, 500
	rounds := max(fewestRounds, min(int(pairBudget)/(n*n), mostRounds))
	for round := range rounds {
		yield.IfDue()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(forces)
		repel(forces, places)
		attract(forces, places, springs, clusters)
		// The longest step cools from a tenth of the picture's width to nothing.
		left := 1 - float64(round)/float64(rounds)
		longest := 0.2 * math.Sqrt(float64(n)) * left * left
		for i, force := range forces {
			if size := r2.Norm(force); size > 0 {
				places[i] = r2.Add(places[i], r2.Scale(min(1, longest/size), force))
			}
		}
	}
	layFlat(places)
	fitUnitSquare(places)
	return places, nil
}

// springsOf scales the ties so that a typical spin's springs weigh 2 in all, as
// in a chain, whatever the couplings' units and however dense they are.
func springsOf(direct ties, cluster []int) ties {
	var total, tied float64
	for _, own := range direct {
		tied += float64(min(len(own), 1))
		for _, t := range own {
			total += t.weight
		}
	}
	springs := make(ties, len(direct))
	for i, own := range direct {
		for _, t := range own {
			t.weight *= 2 * tied / total
			if cluster[i] != cluster[t.to] {
				t.weight *= bridge
			}
			springs[i] = append(springs[i], t)
		}
	}
	return springs
}

func repel(forces, places []r2.Vec) {
	const softening = 1e-6
	for i, place := range places {
		for j, other := range places[:i] {
			apart := r2.Sub(place, other)
			squared := r2.Norm2(apart) + softening
			strength := 1 / squared
			if squared < elbowRoom*elbowRoom {
				strength += shove * (elbowRoom/math.Sqrt(squared) - 1)
			}
			push := r2.Scale(strength, apart)
			forces[i] = r2.Add(forces[i], push)
			forces[j] = r2.Sub(forces[j], push)
		}
	}
}

func attract(forces, places []r2.Vec, springs ties, clusters [][]int) {
	for i, place := range places {
		forces[i] = r2.Sub(forces[i], r2.Scale(gravity, place))
		for _, spring := range springs[i] {
			towards := r2.Sub(places[spring.to], place)
			forces[i] = r2.Add(forces[i], r2.Scale(spring.weight*r2.Norm(towards), towards))
		}
	}
	for _, spins := range clusters {
		centre := centreOf(spins, places)
		for _, i := range spins {
			forces[i] = r2.Add(forces[i], r2.Scale(cohesion, r2.Sub(centre, places[i])))
		}
	}
}
