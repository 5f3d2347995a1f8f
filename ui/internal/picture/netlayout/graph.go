package netlayout

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
)

// orderedGraph shows ties to gonum. Its own graphs list their nodes in the
// random order of a map, and then equal seeds do not give equal results.
type orderedGraph struct{ ties ties }

var _ graph.WeightedUndirected = orderedGraph{}

func (g orderedGraph) Node(id int64) graph.Node {
	if id < 0 || id >= int64(len(g.ties)) {
		return nil
	}
	return simple.Node(id)
}

func (g orderedGraph) Nodes() graph.Nodes {
	return iterator.NewImplicitNodes(0, len(g.ties), func(id int) graph.Node { return simple.Node(id) })
}

func (g orderedGraph) From(id int64) graph.Nodes {
	nodes := make([]graph.Node, len(g.ties[id]))
	for k, t := range g.ties[id] {
		nodes[k] = simple.Node(t.to)
	}
	return iterator.NewOrderedNodes(nodes)
}

func (g orderedGraph) Weight(x, y int64) (weight float64, ok bool) {
	weight = g.ties.weight(int(x), int(y))
	return weight, weight > 0 || x == y
}

func (g orderedGraph) HasEdgeBetween(x, y int64) bool { return g.ties.weight(int(x), int(y)) > 0 }

func (g orderedGraph) WeightedEdge(x, y int64) graph.WeightedEdge {
	if !g.HasEdgeBetween(x, y) {
		return nil
	}
	return simple.WeightedEdge{F: simple.Node(x), T: simple.Node(y), W: g.ties.weight(int(x), int(y))}
}

func (g orderedGraph) WeightedEdgeBetween(x, y int64) graph.WeightedEdge { return g.WeightedEdge(x, y) }

func (g orderedGraph) Edge(x, y int64) graph.Edge { return g.WeightedEdge(x, y) }

func (g orderedGraph) EdgeBetween(x, y int64) graph.Edge { return g.WeightedEdge(x, y) }
