package presets

import (
	"encoding/csv"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Flag is a setting as a command line has it.
type Flag struct {
	// Key is its name in a file, which starts with "data." if it says how to read samples.
	Name, Key string
	// Placeholder stands for the value in Help. A switch has none.
	Placeholder, Help string
	// Offers are values for a shell to complete.
	Offers []string
	// Purpose is the heading under which the help lists it.
	Purpose string
}

// Flags lists the settings of a command: explorer, fit, path, sample, sweep, inspect or report.
func Flags(command string) (flags []Flag) {
	for _, table := range tables {
		for _, s := range table.settings {
			if a := s.describe(); slices.Contains(a.on, command) {
				flags = append(flags, Flag{
					Name: a.flag(), Key: a.key, Placeholder: a.placeholder, Help: a.help,
					Offers: slices.Concat(a.choices, a.hints), Purpose: table.purpose,
				})
			}
		}
	}
	return flags
}

// Arguments are values given to flags. The zero value has none.
type Arguments struct{ edits edits }

// Set gives a flag a value, or adds to its list. Apply checks more than its form.
func (args *Arguments) Set(flag, text string) error {
	at := slices.IndexFunc(allSettings, func(s setting) bool { return s.describe().on != nil && s.describe().flag() == flag })
	if at < 0 {
		return fmt.Errorf("there is no flag %q", flag)
	}
	s := allSettings[at]
	v, err := parseArgument(s, text)
	if err != nil {
		return err
	}
	if args.edits == nil {
		args.edits = edits{}
	}
	key := s.describe().key
	if earlier := args.edits[key]; earlier.Kind() == reflect.Slice {
		v = reflect.AppendSlice(earlier, v)
	}
	args.edits[key] = v
	return nil
}

// Apply returns the experiment with the arguments given to it, or a *SettingError.
func (args Arguments) Apply(e Experiment) (Experiment, error) { return args.edits.apply(e) }

const autoWord = "auto"

func parseArgument(s setting, text string) (reflect.Value, error) {
	a := s.describe()
	takesAuto := a.auto != nil && a.auto.turnOn != nil
	if takesAuto && text == autoWord {
		return automatically, nil
	}
	v := reflect.New(s.valueType()).Elem()
	switch v.Kind() {
	case reflect.Bool:
		on, err := strconv.ParseBool(text)
		v.SetBool(on)
		return v, expected(err, "true or false")
	case reflect.Int, reflect.Int64:
		whole, err := strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(whole)
		return v, expected(err, "a whole number")
	case reflect.Float64:
		number, err := strconv.ParseFloat(text, 64)
		v.SetFloat(number)
		if isNumber := err == nil; takesAuto && !isNumber {
			return reflect.ValueOf(text), nil // for Apply to refuse by name
		}
		return v, expected(err, "a number")
	case reflect.Slice:
		if a.unsplit {
			return reflect.ValueOf([]string{text}), nil
		}
		return splitList(text)
	}
	return reflect.ValueOf(text), nil
}

func expected(err error, what string) error {
	if err != nil {
		return errors.New("expected " + what)
	}
	return nil
}

// splitList reads a row of CSV, so that an item may be quoted to hold a comma.
func splitList(text string) (reflect.Value, error) {
	if text == "" {
		return reflect.ValueOf([]string(nil)), nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.LazyQuotes = true
	items, err := reader.Read()
	return reflect.ValueOf(items), expected(err, "a list, separated by commas")
}

// ArgumentsFrom returns the flags, word by word, that turn base into
// this experiment. Those that say how to read the samples come first.
func (e Experiment) ArgumentsFrom(base Experiment) []string {
	var reading, others []string
	// Each flag is made on a copy of base, since one may change what another has to say.
	d := &draft{Experiment: base}
	for _, s := range allSettings {
		a := s.describe()
		if a.passing || a.on == nil {
			continue
		}
		want, have := argumentOf(s, e), argumentOf(s, d.Experiment)
		isStated := a.stated != nil && a.stated(e)
		if !want.IsValid() || !isStated && have.IsValid() && slices.Equal(spell(a, want), spell(a, have)) {
			continue
		}
		d.edits = edits{a.key: want}
		_ = d.edit(s) // the value is from an experiment, which was checked when it was made
		if strings.HasPrefix(a.key, dataPrefix) {
			reading = append(reading, spell(a, want)...)
		} else {
			others = append(others, spell(a, want)...)
		}
	}
	return append(reading, others...)
}

// argumentOf returns what a flag would have to say for the experiment, if it can say anything.
func argumentOf(s setting, e Experiment) reflect.Value {
	switch a := s.describe(); {
	case a.auto != nil && a.auto.isOn(e) && a.auto.turnOn != nil:
		return automatically
	case a.auto != nil && a.auto.isOn(e), !a.appliesTo(e):
		return reflect.Value{}
	}
	return s.read(e)
}

// spell returns the words that give a flag a value.
func spell(a about, v reflect.Value) []string {
	flag := "--" + a.flag()
	switch {
	case v.Type() == automatically.Type():
		return []string{flag, autoWord}
	case v.Kind() == reflect.Bool && v.Bool():
		return []string{flag}
	case v.Kind() == reflect.Bool:
		return []string{flag + "=false"}
	case v.Kind() == reflect.Slice:
		items, _ := reflect.TypeAssert[[]string](v)
		return spellList(flag, items, a.unsplit)
	}
	return []string{flag, fmt.Sprint(v)}
}

func spellList(flag string, items []string, unsplit bool) (words []string) {
	if unsplit || len(items) == 0 {
		for _, item := range items {
			words = append(words, flag, item)
		}
		return words
	}
	var row strings.Builder
	_ = csv.NewWriter(&row).WriteAll([][]string{items}) // a Builder cannot fail
	if row.String() == "\n" {
		return []string{flag, `""`}
	}
	return []string{flag, strings.TrimSuffix(row.String(), "\n")}
}
