package presets

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// A setting is declared once, as a row of modelSettings, fitSettings,
// screenSettings or dataSettings. Its key in files and lesson steps, its flag,
// its saved form and its part of the reproduce command all come from that row.
var allSettings = slices.Concat(modelSettings, fitSettings, screenSettings, dataSettings)

// tables has those four tables, each with the heading that its flags have in a command's help.
var tables = []struct {
	purpose  string
	settings []setting
}{{"The model and its samples", modelSettings}, {"Fitting", fitSettings}, {"The screen and pictures", screenSettings}, {"Reading a FILE", dataSettings}}

// value is what a setting can hold.
type value interface {
	bool | int | int64 | float64 | string | []int | []string | Distribution
}

// declare is a row of those tables.
type declare[T value] struct {
	about
	// at points to where an experiment keeps the value. Where that is not a
	// plain T, get and set stand in for it.
	at  func(*Experiment) *T
	get func(Experiment) T
	set func(*draft, T) error
	// check, if set, returns what is wrong with a value by itself, or "".
	check func(T) string
}

// about is the part of a declaration that does not depend on its type.
type about struct {
	// key is the name in a file. The flag has - for _, and no table before it.
	key string
	// on lists the commands that have the flag; placeholder and help describe it there.
	on                commands
	placeholder, help string
	// choices, if set, are the only values allowed; hints are merely offered.
	choices, hints []string
	// applies, if set, says whether an experiment has the setting at all.
	applies func(Experiment) bool
	// optional leaves a zero value out of saved files. Every other setting is
	// spelled out, so that changes to the built-in presets cannot change its numbers.
	optional bool
	// stated, if set, says when the reproduce command has the flag even if it changes nothing.
	// A passing setting is never part of that command.
	stated  func(Experiment) bool
	passing bool
	// flagOnly keeps a setting out of files. Files are for the explorer, which would ignore it.
	flagOnly bool
	// unsplit makes each use of a list's flag one item, commas and all.
	unsplit bool
	// auto, if set, is what the flag does when it is given that word for a number.
	auto *automatic
}

type automatic struct {
	isOn   func(Experiment) bool
	turnOn func(*Experiment)
}

// commands is a set of the program's commands, under the names that Flags takes.
type commands []string

var (
	onExplorer = commands{"explorer"}
	onDrawing  = commands{"explorer", "sample", "sweep"}
	onChoosing = commands{"explorer", "fit", "report"}
	onFitting  = commands{"explorer", "fit", "path", "sweep"}
	onSolving  = commands{"fit", "path", "report"}
	onReading  = commands{"explorer", "fit", "path", "inspect", "report", "contrast"}
)

// setting is a declaration of any type, whose values travel as reflect.Values.
type setting interface {
	describe() about
	valueType() reflect.Type
	// read returns the experiment's value.
	read(Experiment) reflect.Value
	// write checks a value and makes it the draft's.
	write(*draft, reflect.Value) error
}

func (a about) describe() about { return a }

func (a about) flag() string {
	return strings.ReplaceAll(strings.TrimPrefix(a.key, dataPrefix), "_", "-")
}

func (a about) appliesTo(e Experiment) bool {
	if strings.HasPrefix(a.key, dataPrefix) && e.Source.File == "" {
		return false
	}
	return a.applies == nil || a.applies(e)
}

func (declare[T]) valueType() reflect.Type { return reflect.TypeFor[T]() }

func (d declare[T]) read(e Experiment) reflect.Value {
	if d.get != nil {
		return reflect.ValueOf(d.get(e))
	}
	return reflect.ValueOf(*d.at(&e))
}

func (d declare[T]) write(to *draft, given reflect.Value) error {
	v, _ := reflect.TypeAssert[T](given)
	if d.choices != nil && !slices.Contains(d.choices, given.String()) {
		return refuse(d.key, fmt.Sprintf("must be one of %s, not %q", strings.Join(d.choices, ", "), given.String()))
	}
	if d.check != nil && d.check(v) != "" {
		return refuse(d.key, d.check(v))
	}
	if d.set != nil {
		return d.set(to, v)
	}
	*d.at(&to.Experiment) = v
	return nil
}

// asText points to a named string as to a plain one.
func asText[T ~string](name *T) *string {
	text, _ := reflect.TypeAssert[*string](reflect.ValueOf(name).Convert(reflect.TypeFor[*string]()))
	return text
}

func namesOf[T ~string](values ...T) (names []string) {
	for _, v := range values {
		names = append(names, string(v))
	}
	return names
}

func notNegative(v float64) string {
	if !(v >= 0) || math.IsInf(v, 1) {
		return fmt.Sprintf("must be a finite number, 0 or more, not %v", v)
	}
	return ""
}

func positive(v float64) string {
	if v == 0 || notNegative(v) != "" {
		return fmt.Sprintf("must be a finite number above 0, not %v", v)
	}
	return ""
}

func atLeast[T int | int64](least T) func(T) string {
	return func(v T) string {
		if v < least {
			return fmt.Sprintf("must be %d or more, not %d", least, v)
		}
		return ""
	}
}
