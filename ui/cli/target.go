package cli

import (
	"fmt"
	"os"
	"path/filepath"
)

// checkTarget refuses, before any work is done, an output path that cannot be
// written or that would replace one of the inputs.
func checkTarget(flag, path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s; create it first", path, filepath.Dir(path))
	}
	target, _ := os.Stat(path)
	for _, input := range inputs {
		if source, _ := os.Stat(input); target != nil && source != nil && os.SameFile(target, source) {
			return usage(fmt.Sprintf("%s %s would overwrite the input; choose another name", flag, path))
		}
	}
	return nil
}
