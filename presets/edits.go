package presets

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"isinglass/engine/ising"
)

// SettingError says which setting is wrong.
type SettingError struct {
	// Key is the setting's name in a file.
	Key     string
	Problem string
}

func (e *SettingError) Error() string { return e.Key + " " + e.Problem }

func refuse(key, problem string) error { return &SettingError{key, problem} }

// edits are values for some of the settings, by key. Files, lesson steps, flags
// and Changes all become edits.
type edits map[string]reflect.Value

// automatically stands for the word "auto" among edits.
var automatically = reflect.ValueOf(automatic{})

// draft is an experiment while edits are made to it.
type draft struct {
	Experiment
	edits edits
}

func (d *draft) given(key string) bool { return d.edits[key].IsValid() }

// apply makes the edits in the order of the tables, or returns a *SettingError.
func (all edits) apply(e Experiment) (Experiment, error) {
	d := &draft{e, all}
	for _, s := range allSettings {
		if err := d.edit(s); err != nil {
			return Experiment{}, err
		}
	}
	if err := d.checkTogether(); err != nil {
		return Experiment{}, err
	}
	if d.Settings != e.Settings {
		d.Resume = nil // it belongs to the old settings
	}
	return d.Experiment, nil
}

func (d *draft) edit(s setting) error {
	switch v := d.edits[s.describe().key]; {
	case !v.IsValid():
	case v.Type() == automatically.Type():
		s.describe().auto.turnOn(&d.Experiment)
	case v.Type() != s.valueType():
		return refuse(s.describe().key, fmt.Sprintf("must be a number or auto, not %q", v))
	default:
		return s.write(d, v)
	}
	return nil
}

// checkTogether refuses values that are each allowed, but not with one another.
func (d *draft) checkTogether() error {
	s := d.Settings
	if bad, ok := errors.AsType[*ising.RecipeError](s.Recipe.Validate()); ok {
		return refuse(bad.Setting, bad.Problem)
	}
	if s.Ridge && s.Refine {
		return refuse("ridge", "keeps every edge, so it cannot go with refine or threshold")
	}
	if d.given("lambda") && d.edits["lambda"].Type() == automatically.Type() && !s.Auto {
		return refuse("lambda", "auto chooses every lane's lambda; leave out --lambda-mpf, and any number in --compare")
	}
	if s.Blind && d.Source.File != "" && d.Source.Truth == "" {
		return refuse("blind", "needs a truth to reveal; give the file's model with --truth, or use a preset")
	}
	if d.Source.File != "" {
		return checkSource(d.Source)
	}
	if err := (ising.SampleOptions{Count: s.Samples}).Validate(s.Recipe.N()); err != nil {
		return refuse("samples", strings.TrimPrefix(err.Error(), "samples "))
	}
	if at := d.Screen.Cursor; d.given("cursor") && max(at.I, at.J) >= s.Recipe.N() {
		return refuse("cursor", fmt.Sprintf("must name spins from 1 to %d", s.Recipe.N()))
	}
	return nil
}

// editsIn collects the pointers that are set in a struct whose fields are tagged with keys.
func editsIn(table reflect.Value, prefix string) edits {
	found := edits{}
	for field, pointer := range table.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		if pointer.Kind() == reflect.Pointer && !pointer.IsNil() {
			found[prefix+key] = pointer.Elem()
		}
	}
	return found
}
