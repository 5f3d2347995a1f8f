package study

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"

	"isinglass/engine/fit"
	"isinglass/engine/internal/atomicfile"
)

// storeVersion is the newest format. It added lanes and KL.
const storeVersion = 2

// version returns the oldest format that holds the plan. A program that knows no
// lanes must refuse a plan that has them, but can share any other.
func (p Plan) version() int {
	if len(p.Lanes) > 0 || p.KL {
		return storeVersion
	}
	return 1
}

// Store is a folder of finished instances, one file each, from which an
// interrupted study resumes. A nil Store holds nothing and keeps nothing.
type Store struct {
	dir  string
	plan Plan
	// digest is a hash of plan.json, and is written in each instance's file. If the folder
	// is emptied and reused while a sweep runs, the new sweep ignores the old one's files.
	digest string
}

type planFile struct {
	Version int  `json:"version"`
	Plan    Plan `json:"plan"`
}

type instanceFile struct {
	Version  int             `json:"version"`
	Plan     string          `json:"plan"`
	Unmixed  bool            `json:"unmixed"`
	Outcomes []storedOutcome `json:"outcomes"`
}

type storedOutcome struct {
	// Errors are Err_J, Err_h, rel_j and rel_h, with null for ∞.
	Errors [4]*float64 `json:"errors"`
	// Edges are those found, false and missed.
	Edges     [3]int   `json:"edges"`
	Converged bool     `json:"converged"`
	KL        *float64 `json:"kl,omitempty"`
}

// OpenStore opens or creates the folder. It refuses one that holds another
// plan's results, even if another process is creating it at the same moment.
func OpenStore(dir string, plan Plan) (*Store, error) {
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, "plan.json")
	text, err := readPlanFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		text, err = claimFolder(path, plan)
	}
	if err != nil {
		return nil, err
	}
	var stored planFile
	switch err := json.Unmarshal(text, &stored); {
	case stored.Version > storeVersion:
		return nil, fmt.Errorf("%s has format version %d, which needs a newer isinglass", path, stored.Version)
	case err != nil:
		return nil, fmt.Errorf("%s is not a sweep's plan (%w); choose another folder", path, err)
	case !reflect.DeepEqual(stored.Plan, plan):
		return nil, fmt.Errorf("%s holds a sweep with other settings; repeat those, or choose another folder", dir)
	}
	return &Store{dir: dir, plan: plan, digest: fmt.Sprintf("%.8x", sha256.Sum256(bytes.TrimSpace(text)))}, nil
}

// claimFolder writes the plan to path unless another sweep is there first, and
// returns what the file then holds.
func claimFolder(path string, plan Plan) ([]byte, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	err := atomicfile.Create(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(planFile{plan.version(), plan}) })
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	return readPlanFile(path)
}

// belongs reports whether a file holds an instance of this store's plan.
func (s *Store) belongs(file instanceFile) bool {
	samePlan := file.Plan == s.digest || file.Plan == "" // the first release named no plan
	return samePlan && file.Version == s.plan.version() && len(file.Outcomes) == s.plan.cells()
}

func (s *Store) path(index int) string {
	return filepath.Join(s.dir, fmt.Sprintf("instance-%04d.json", index+1))
}

// Load returns those of the first count instances that are stored, and the
// indices of the rest. A damaged file, or another plan's, counts as not stored.
func (s *Store) Load(count int) (done []Instance, left []int) {
	for index := range count {
		if s == nil {
			left = append(left, index)
			continue
		}
		var file instanceFile
		text, err := os.ReadFile(s.path(index))
		if err != nil || json.Unmarshal(text, &file) != nil || !s.belongs(file) {
			left = append(left, index)
			continue
		}
		instance := Instance{Index: index, Unmixed: file.Unmixed}
		for _, o := range file.Outcomes {
			var errs [4]float64
			for k, stored := range o.Errors {
				errs[k] = math.Inf(1)
				if stored != nil {
					errs[k] = *stored
				}
			}
			score := fit.Score{ErrJ: errs[0], ErrH: errs[1], RelJ: errs[2], RelH: errs[3], Found: o.Edges[0], False: o.Edges[1], Missed: o.Edges[2]}
			outcome := Outcome{Score: score, Converged: o.Converged}
			if o.KL != nil {
				outcome.KL, outcome.KLKnown = *o.KL, true
			}
			instance.Outcomes = append(instance.Outcomes, outcome)
		}
		done = append(done, instance)
	}
	return done, left
}

// Save stores a finished instance.
func (s *Store) Save(instance Instance) error {
	if s == nil {
		return nil
	}
	if err := s.plan.checkInstance(instance); err != nil {
		return err
	}
	file := instanceFile{Version: s.plan.version(), Plan: s.digest, Unmixed: instance.Unmixed}
	for _, o := range instance.Outcomes {
		stored := storedOutcome{Edges: [3]int{o.Found, o.False, o.Missed}, Converged: o.Converged}
		for k, err := range []float64{o.ErrJ, o.ErrH, o.RelJ, o.RelH} {
			if !math.IsInf(err, 1) {
				stored.Errors[k] = &err
			}
		}
		if o.KLKnown {
			stored.KL = &o.KL
		}
		file.Outcomes = append(file.Outcomes, stored)
	}
	return atomicfile.Write(s.path(instance.Index), func(w io.Writer) error { return json.NewEncoder(w).Encode(file) })
}
