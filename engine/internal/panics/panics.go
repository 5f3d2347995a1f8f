// Package panics turns panics into errors. A panic that escaped a goroutine would
// end the whole program, and leave the terminal in raw mode.
package panics

import "fmt"

// Catch calls do. If that panics, it returns an error with the panic's text.
func Catch(do func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	do()
	return nil
}

// Guard returns a function that calls work, and reports a panic in it as an
// internal error in the named place.
func Guard(place string, work func() error) func() error {
	return func() (err error) {
		if cause := Catch(func() { err = work() }); cause != nil {
			return fmt.Errorf("internal error in %s: %w", place, cause)
		}
		return err
	}
}
