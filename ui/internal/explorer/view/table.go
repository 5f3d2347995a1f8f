package view

import (
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
	"isinglass/ui/internal/picture/textgrid"
)

// View is one tab of the explorer. Its own file registers it, and presets.Views
// gives it its place.
type View struct {
	Name     string
	Analysis engine.Analysis
	// FollowsCursor says that the view is about the pair at the cursor.
	FollowsCursor bool
	Panes         func(s *Scene, r textgrid.Rect) []Pane
	// Guide says how to read the view, in paragraphs.
	Guide []string
	// Terms are the names, in the glossary, of the words that the view uses.
	Terms []string
	// Caption says what is happening now, in ever shorter wordings. Each is whole sentences.
	Caption func(s *Scene) []string
}

var registered = map[string]View{}

func register(v View) { registered[v.Name] = v }

// Named returns the view that has one of the names in presets.Views.
func Named(name string) View { return registered[name] }

// All lists the views in the order of their tabs.
func All() (views []View) {
	for _, name := range presets.Views() {
		views = append(views, Named(name))
	}
	return views
}

// Title returns the view's name as its tab shows it.
func (v View) Title() string { return strings.ToUpper(v.Name[:1]) + v.Name[1:] }

// DrawCaption prints the fullest wording of the view's caption that fits the row, if any does.
func (s *Scene) DrawCaption(row textgrid.Rect, v View) {
	var choices []textgrid.Line
	for _, wording := range v.Caption(s) {
		choices = append(choices, textgrid.Line{plain(" " + wording)})
	}
	s.Print(row, append(choices, nil)...)
}

// leading returns the lane that a caption speaks of: the first that suits, or else the first.
func (s *Scene) leading(suits func(*engine.Fit) bool) (lane int, f *engine.Fit) {
	lane = max(0, slices.IndexFunc(s.Lanes, func(f engine.Fit) bool { return suits(&f) }))
	return lane, &s.Lanes[lane]
}

func canRun(f *engine.Fit) bool { return f.Refusal == nil }

// takesLambda reports a lane whose fit depends on the user's λ.
func takesLambda(f *engine.Fit) bool { return canRun(f) && !f.Method.Traits().OwnLambda }

// hasOwnCost reports a lane on whose own cost a solver can be watched.
func hasOwnCost(f *engine.Fit) bool {
	return canRun(f) && f.Method.Traits().Steps && !sampledLikelihood(f)
}

// sampledLikelihood reports a likelihood of too many spins to work out, which is refitted by sampling.
func sampledLikelihood(f *engine.Fit) bool {
	return canRun(f) && f.Method == fit.Likelihood && f.Model.N > fit.MaxExactSpins
}

// searched reports a lane whose graph comes from a search, and so from no single λ.
func searched(f *engine.Fit) bool { return f.Settings.Refine && f.Settings.Auto }

// sentences returns all of the sentences together, and then one fewer each time.
func sentences(all ...string) (wordings []string) {
	for count := len(all); count > 0; count-- {
		wordings = append(wordings, strings.Join(all[:count], " "))
	}
	return wordings
}

// shortening returns a sentence with all of its parts, and then with one fewer each time.
func shortening(parts ...string) (wordings []string) {
	for count := len(parts); count > 0; count-- {
		wordings = append(wordings, strings.Join(parts[:count], "")+".")
	}
	return wordings
}
