package presets

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// unknownKeyError is a key that no table of the file has.
type unknownKeyError struct {
	path   []string
	offset int // in the file's text
}

func (e *unknownKeyError) Error() string {
	return fmt.Sprintf("unknown key %q; docs/experiments.md lists the keys", strings.Join(e.path, "."))
}

// checkKeys reports the first unknown key. The TOML library's strict mode would do
// too, but it reads the whole text again for each unknown key: seconds for 8000 of them.
func checkKeys(text []byte) error {
	var p unstable.Parser
	p.Reset(text)
	top := place{holds: fileType}
	table := top
	for p.NextExpression() {
		var err error
		if node := p.Expression(); node.Kind == unstable.KeyValue {
			err = table.check(node)
		} else {
			table, err = top.enter(node.Key())
		}
		if err != nil {
			return err
		}
	}
	return nil // a mistake of syntax is the decoder's to report
}

// place is where a dotted key leads, and the type that is decoded there.
type place struct {
	path  []string
	holds reflect.Type
}

func (at place) enter(keys unstable.Iterator) (place, error) {
	for keys.Next() {
		key := keys.Node()
		path := append(slices.Clip(at.path), string(key.Data))
		holds := typeUnder(at.holds, string(key.Data))
		if holds == nil {
			return place{}, &unknownKeyError{path, int(key.Raw.Offset)}
		}
		at = place{path, holds}
	}
	return at, nil
}

// check looks at a key and its value, or at a value, for the keys of inline tables.
func (at place) check(node *unstable.Node) error {
	if node.Kind == unstable.KeyValue {
		inner, err := at.enter(node.Key())
		if err != nil {
			return err
		}
		return inner.check(node.Value())
	}
	for children := node.Children(); children.Next(); {
		if err := at.check(children.Node()); err != nil {
			return err
		}
	}
	return nil
}

// typeUnder returns the type of a table's key, in any case of letters as the decoder takes it, or nil.
func typeUnder(table reflect.Type, key string) reflect.Type {
	for table.Kind() == reflect.Pointer || table.Kind() == reflect.Slice {
		table = table.Elem()
	}
	if table.Kind() != reflect.Struct {
		return table // a key inside a plain value: the decoder says what belongs there
	}
	for field := range table.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		if name != "" && strings.EqualFold(name, key) {
			return field.Type
		}
	}
	return nil
}
