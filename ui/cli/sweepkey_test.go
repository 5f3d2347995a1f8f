package cli

import (
	"encoding/json"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/study"
)

// Each file is the plan.json of a sweep that a released program left in its cache,
// under the name of its folder. Both releases gave those of version 1 the same name.
func TestReleasedSweepsKeepTheirFolderInTheCache(t *testing.T) {
	paths, err := filepath.Glob("testdata/sweepkeys/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no plans: %v", err)
	}
	for _, path := range paths {
		var stored struct{ Plan study.Plan }
		check(t, json.Unmarshal([]byte(read(t, path)), &stored))
		if got, want := cacheName(stored.Plan), strings.TrimSuffix(filepath.Base(path), ".json"); got != want {
			t.Errorf("%s became %s", want, got)
		}
	}
}

func TestEveryFieldOfAPlanIsInItsCacheName(t *testing.T) {
	plan := study.Plan{Methods: make([]fit.Method, 1), Samples: make([]int, 1), Penalties: make([]fit.Penalty, 1), Lanes: make([]study.Lane, 1)}
	unchanged := cacheName(plan)
	var visit func(name string, v reflect.Value)
	visit = func(name string, v reflect.Value) {
		switch v.Kind() {
		case reflect.Struct:
			for field, value := range v.Fields() {
				visit(name+"."+field.Name, value)
			}
			return
		case reflect.Slice:
			visit(name, v.Index(0))
			return
		case reflect.Bool:
			v.SetBool(true)
		case reflect.String:
			v.SetString("x")
		default:
			v.Set(reflect.ValueOf(1).Convert(v.Type()))
		}
		if cacheName(plan) == unchanged {
			t.Errorf("%s is not in the name", name)
		}
		v.SetZero()
	}
	visit("Plan", reflect.ValueOf(&plan).Elem())
}

func TestOnlyTheNamesOfFlagsGetDashes(t *testing.T) {
	got := run("", "sweep --compare likelihood --side 6")
	if got.status != 2 || !strings.HasPrefix(got.stderr, "isinglass: the exact likelihood") {
		t.Errorf("%+v", got)
	}
}
