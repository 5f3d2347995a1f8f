package presets

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// file is an experiment as TOML has it.
type file struct {
	heading
	// edits are the settings at the top, and data those under [data], if there is one.
	edits, data edits
	State       *stateTable
	Steps       []stepTable
}

type heading struct {
	Version *int   `toml:"version"`
	About   string `toml:"about,omitempty"`
	// Preset names the built-in preset whose settings the file changes.
	Preset string `toml:"preset,omitempty"`
}

// The TOML library reads and writes structs, by which unknown keys and wrong
// types are found. These are made from the tables of settings, with a pointer for each.
var (
	dataType = reflect.StructOf(settingFields(dataPrefix))
	stepType = reflect.StructOf(slices.Concat(settingFields(""), reflect.VisibleFields(reflect.TypeFor[script]())))
	fileType = reflect.StructOf(slices.Concat(reflect.VisibleFields(reflect.TypeFor[heading]()), settingFields(""), []reflect.StructField{
		{Name: "Data", Type: reflect.PointerTo(dataType), Tag: `toml:"data"`},
		{Name: "State", Type: reflect.TypeFor[*stateTable](), Tag: `toml:"state"`},
		{Name: "Steps", Type: reflect.SliceOf(stepType), Tag: `toml:"step,omitempty"`},
	}))
)

// settingFields returns the fields of the table whose keys start with the prefix.
func settingFields(prefix string) (fields []reflect.StructField) {
	for _, s := range allSettings {
		name, inTable := strings.CutPrefix(s.describe().key, prefix)
		if !inTable || strings.Contains(name, ".") || s.describe().flagOnly {
			continue
		}
		options := ""
		if s.valueType().Kind() == reflect.Struct {
			options = ",inline"
		}
		fields = append(fields, reflect.StructField{
			Name: fieldName(name), Type: reflect.PointerTo(s.valueType()), Tag: reflect.StructTag(fmt.Sprintf("toml:%q", name+options)),
		})
	}
	return fields
}

func fieldName(key string) string { return "Setting_" + strings.TrimPrefix(key, dataPrefix) }

// decode fills in as much of the file as it can, even when it returns an error.
func (f *file) decode(text []byte) error {
	table := reflect.New(fileType)
	keyErr := checkKeys(text)
	if unknown, ok := errors.AsType[*unknownKeyError](keyErr); ok {
		text = text[:unknown.offset] // enough to find the version
	}
	err := cmp.Or(keyErr, toml.Unmarshal(text, table.Interface()))
	top := table.Elem()
	copyFields(reflect.ValueOf(&f.heading).Elem(), top)
	f.edits = editsIn(top, "")
	if data := top.FieldByName("Data"); !data.IsNil() {
		f.data = editsIn(data.Elem(), dataPrefix)
	}
	f.State, _ = reflect.TypeAssert[*stateTable](top.FieldByName("State"))
	for _, table := range top.FieldByName("Steps").Seq2() {
		step := stepTable{edits: editsIn(table, "")}
		copyFields(reflect.ValueOf(&step.script).Elem(), table)
		f.Steps = append(f.Steps, step)
	}
	return err
}

// encode writes all but the steps.
func (f *file) encode(w io.Writer) error {
	top := reflect.New(fileType).Elem()
	copyFields(top, reflect.ValueOf(f.heading))
	f.edits.copyTo(top)
	if f.data != nil {
		data := reflect.New(dataType)
		f.data.copyTo(data.Elem())
		top.FieldByName("Data").Set(data)
	}
	top.FieldByName("State").Set(reflect.ValueOf(f.State))
	return toml.NewEncoder(w).Encode(top.Interface())
}

// copyFields copies the fields that two structs both have.
func copyFields(to, from reflect.Value) {
	for field, target := range to.Fields() {
		if source := from.FieldByName(field.Name); source.IsValid() {
			target.Set(source)
		}
	}
}

func (all edits) copyTo(table reflect.Value) {
	for key, v := range all {
		pointer := reflect.New(v.Type())
		pointer.Elem().Set(v)
		table.FieldByName(fieldName(key)).Set(pointer)
	}
}
