package view

import (
	"fmt"
	"math"
	"strings"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

func init() {
	register(View{
		Name: "step", Analysis: engine.SliceAnalysis, FollowsCursor: true, Panes: step, Caption: stepCaption,
		Guide: []string{
			"This is the solver's next step, along the one parameter at the cursor. The cost is hard to minimise, so the solver " +
				"puts a parabola above it, the majorizer, adds the penalty, and jumps from ○ to the lowest point ●.",
			"L1 puts a kink at zero. If a plain gradient step ▲ would end within λ/L of zero, the dead zone, the parameter lands on " +
				"exactly zero. c or i moves the cursor, and . takes one step.",
		},
	})
}

// step puts the parameter at the cursor under the microscope.
func step(s *Scene, r draw.Rect) []Pane {
	if s.Slices == nil {
		return []Pane{{r, s.wait}}
	}
	return s.eachLane(r, s.microscope)
}

func (s *Scene) microscope(r draw.Rect, lane int) {
	slice, settings := &s.Slices[lane], s.Lanes[lane].Settings
	title := draw.Line{s.laneName(lane), plain(" along " + s.parameterName(max(4, r.W/4)))}
	if settings.Refine {
		s.heading(&r, title, draw.Line{s.muted("before refining")})
	} else {
		s.heading(&r, title, draw.Line{s.muted("the other parameters held still")})
	}
	if s.stepless(r, lane) {
		return
	}
	costPen, majorizerPen, sumPen := s.MethodPen(lane), draw.Pen{Color: s.Series[0], Glyph: '.'}, draw.Pen{Color: s.Series[5], Glyph: '#'}
	if s.Mono && !s.ASCII {
		costPen.Dash, majorizerPen.Dash = 1, 2
	}
	penalty := "λ|θ|"
	if settings.Ridge {
		penalty = "λθ²"
	}
	key := func(majorizer, sum string) draw.Line {
		return draw.Line{s.Sample(costPen), plain("cost "), s.Sample(majorizerPen), plain(majorizer), s.Sample(sumPen), plain(sum)}
	}
	s.Print(r.CutTop(1), key("majorizer ", "majorizer + "+penalty), key("majorizer ", "+ "+penalty), key("majorizer ", "+ penalty"))
	s.explain(r.CutBottom(3), slice, settings.Ridge)
	zone := r.CutBottom(1)

	majorizer := func(theta float64) float64 {
		d := theta - slice.From
		return slice.Gradient*d + slice.L/2*d*d
	}
	withPenalty := func(theta float64) float64 {
		if settings.Ridge {
			return majorizer(theta) + slice.Lambda*theta*theta
		}
		return majorizer(theta) + slice.Lambda*math.Abs(theta)
	}
	x := draw.Between(slice.Cost[0].X, slice.Cost[len(slice.Cost)-1].X, false)
	var y draw.Axis
	for _, p := range slice.Cost {
		y.Include(p.Y)
	}
	y.Include(0, withPenalty(slice.From), withPenalty(slice.To), withPenalty(0), majorizer(slice.To))
	span := y.Max - y.Min
	y.Include(y.Max+span/2, y.Min-span/12)
	ch := s.Chart(r, x, y)

	for _, curve := range []struct {
		value func(float64) float64
		pen   draw.Pen
	}{{majorizer, majorizerPen}, {withPenalty, sumPen}} {
		var points []draw.Point
		// Going through zero exactly keeps the kink sharp.
		for k := -ch.Area.W; k <= ch.Area.W; k++ {
			theta := float64(k) / float64(ch.Area.W) * x.Max
			if k < 0 {
				theta = -float64(k) / float64(ch.Area.W) * x.Min
			}
			points = append(points, draw.Point{X: theta, Y: curve.value(theta)})
		}
		ch.Track(points, curve.pen) // in text, only dots are fine enough for the kink
	}
	ch.Track(drawn(slice.Cost), costPen)
	ch.Mark(slice.From, 0, '○', draw.Style{Fg: s.Method[lane], Bold: true})
	ch.Mark(slice.To, withPenalty(slice.To), '●', draw.Style{Fg: s.Accent, Bold: true})
	ch.Rule(0, '┆', draw.Style{Fg: s.Faint})
	s.deadZone(zone, ch, slice, settings.Ridge)
}

// deadZone shows, under the chart, where a plain gradient step would land and
// the range around zero that the soft threshold sends to zero.
func (s *Scene) deadZone(row draw.Rect, ch *draw.Chart, slice *engine.Slice, ridge bool) {
	if row.H == 0 || ch.Area.H == 0 {
		return
	}
	column := func(theta float64) int {
		x, _, _ := ch.Cell(max(ch.X.Min, min(theta, ch.X.Max)), ch.Y.Min)
		return x
	}
	note, right := "no dead zone", column(0)
	if reach := slice.Lambda / slice.L; !ridge && reach > 0 {
		note, right = "dead zone ±λ/L", column(reach)
		s.Fill(draw.Rect{X: column(-reach), Y: row.Y, W: right - column(-reach) + 1, H: 1}, '▒', draw.Style{Fg: s.Warning})
	}
	landing := column(slice.From - slice.Gradient/slice.L)
	s.Set(landing, row.Y, '▲', draw.Style{Fg: s.Accent, Bold: true})
	free := draw.Rect{X: max(right, landing) + 2, Y: row.Y, W: row.X + row.W - max(right, landing) - 2, H: 1}
	if left := min(2*column(0)-right, landing) - 1 - row.X; left > free.W {
		free = draw.Rect{X: row.X, Y: row.Y, W: left, H: 1}
	}
	s.Print(free, draw.Line{s.muted("▲ gradient step, ▒ " + note)}, draw.Line{s.muted(note)}, draw.Line{s.muted(strings.TrimSuffix(note, " ±λ/L"))}, draw.Line{})
}

// explain says in three rows where the step lands, why, and what L is.
func (s *Scene) explain(r draw.Rect, slice *engine.Slice, ridge bool) {
	number := func(v float64) string { return draw.Number(v, 3) }
	s.Print(r.CutTop(1), draw.Line{
		s.muted("○ from "), plain(number(slice.From)), {Text: "  ● lands on ", Style: draw.Style{Fg: s.Accent}}, {Text: number(slice.To), Style: bold},
	})

	pull, lambda := "|gradient| "+draw.Number(math.Abs(slice.Gradient), 2), " λ "+Lambda(slice.Lambda)
	var long, short string
	switch {
	case heldAtZero(slice):
		long, short = ", but a variable is too rare, so it is held at 0", ": too rare, held at 0"
	case ridge:
		long, short = ": ridge has no kink, so any pull moves it", ": no kink to hold it"
	case slice.From == 0 && slice.To == 0:
		long, short = " <"+lambda+", so it stays exactly 0", " <"+lambda+": stays 0"
	case slice.From == 0:
		long, short = " >"+lambda+", so it leaves zero", " >"+lambda+": leaves 0"
	case slice.To == 0:
		long, short = ": the step ends in the dead zone, so on 0", ": into the dead zone"
	case math.Abs(slice.To-slice.From)*slice.L < 1e-4:
		long, short = " ="+lambda+": pull and penalty balance", " ="+lambda+": balanced"
	default:
		long, short = " against"+lambda+": still moving", " against"+lambda
	}
	s.Print(r.CutTop(1), draw.Plain(pull+long, bold), draw.Plain(pull+short, bold), draw.Plain(strings.Replace(pull, "|gradient|", "pull", 1)+short, bold))

	if slice.LJ == 0 {
		own := "L " + number(slice.L)
		s.Print(r, draw.Line{s.muted(own + ", this parameter's own; fast takes Newton steps instead")}, draw.Line{s.muted(own + " (fast itself needs no L)")})
		return
	}
	lj, lh := number(slice.LJ), number(slice.LH)
	s.Print(r,
		draw.Line{s.muted(fmt.Sprintf("L_J %s after %d backtracks, L_h %s after %d; %d restarts", lj, slice.BacktracksJ, lh, slice.BacktracksH, slice.Restarts))},
		draw.Line{s.muted(fmt.Sprintf("L_J %s, L_h %s; backtracks %d, %d", lj, lh, slice.BacktracksJ, slice.BacktracksH))})
}

// heldAtZero reports a coupling that stays zero although λ alone would let it move. An
// automatic or standardised λ does that to the pairs of very rare variables.
func heldAtZero(slice *engine.Slice) bool {
	return slice.From == 0 && slice.To == 0 && math.Abs(slice.Gradient) > slice.Lambda
}

func stepCaption(s *Scene) []string {
	lane, f := s.leading(takesSteps)
	if s.Slices == nil || s.Slices[lane].Cost == nil {
		return nil
	}
	slice := &s.Slices[lane]
	from, to := draw.Number(slice.From, 3), draw.Number(slice.To, 3)
	switch pull := draw.Number(math.Abs(slice.Gradient), 2); {
	case heldAtZero(slice):
		return shortening(f.Name+" holds this parameter at exactly zero", ", because one of its variables is too rare to have edges")
	case slice.From == 0 && slice.To == 0:
		return []string{
			f.Name + " holds this parameter at exactly zero, because the data's pull of " + pull + " is less than λ.",
			f.Name + " holds this parameter at zero, because the data pull less than λ.", f.Name + " holds this parameter at exactly zero.",
		}
	case from == to:
		return shortening(f.Name+" leaves this parameter at "+to, ", where the data and the penalty balance")
	}
	return shortening(f.Name+"'s next step moves this parameter from "+from+" to "+to, ", where the majorizer plus the penalty is lowest")
}
