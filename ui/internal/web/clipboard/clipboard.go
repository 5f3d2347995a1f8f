// Package clipboard stands in for github.com/atotto/clipboard in the browser build.
// Bubbles' text input imports that module, which does not compile for js/wasm.
package clipboard

import "errors"

// ReadAll always fails. Text pasted into the page reaches the explorer as a paste event.
func ReadAll() (string, error) { return "", errors.ErrUnsupported }
