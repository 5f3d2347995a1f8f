package view

import (
	"slices"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/picture/textgrid"
)

// labelCache holds the spins' names as a terminal spells them, shortened to each width asked for.
type labelCache struct {
	names      []string
	ascii, own bool
	whole      []string
	widest     int
	byWidth    map[int][]string
}

func (s *Scene) labels() *labelCache {
	cache := &s.Layouts.labels
	// An instance's names never change, so the same array means the same names.
	if len(cache.names) == s.spins() && &cache.names[0] == &s.Instance.Names[0] && cache.ascii == s.ASCII {
		return cache
	}
	*cache = labelCache{names: s.Instance.Names, ascii: s.ASCII, whole: slices.Clone(s.Instance.Names), byWidth: map[int][]string{}}
	cache.own = !slices.Equal(cache.names, dataset.DefaultNames(s.spins()))
	for i, name := range cache.names {
		cache.whole[i] = s.Spell(dataset.Printable(name))
		cache.widest = max(cache.widest, s.Width(textgrid.Line{plain(cache.whole[i])}))
	}
	return cache
}

// ownNames reports that the spins have names other than x1, x2…
func (s *Scene) ownNames() bool { return s.labels().own }

// shortNames returns every spin's name in at most the width, keeping the part that differs.
func (s *Scene) shortNames(width int) []string {
	cache := s.labels()
	if width >= cache.widest {
		return cache.whole
	}
	if cache.byWidth[width] == nil {
		cache.byWidth[width] = label.Shorten(cache.whole, width)
	}
	return cache.byWidth[width]
}

func (s *Scene) shortName(i, width int) string { return s.shortNames(width)[i] }

// nameWidth returns the cells that the names need when shortened to at most so many.
func (s *Scene) nameWidth(most int) (width int) {
	if widest := s.labels().widest; widest <= most {
		return widest
	}
	for _, name := range s.shortNames(most) {
		width = max(width, s.Width(textgrid.Line{plain(name)}))
	}
	return width
}

// shortPair returns two names that take at most the width together. One may use what the other leaves.
func (s *Scene) shortPair(i, j, width int) (first, second string) {
	second = s.shortName(j, width/2)
	first = s.shortName(i, width-s.Width(textgrid.Line{plain(second)}))
	return first, s.shortName(j, width-s.Width(textgrid.Line{plain(first)}))
}
