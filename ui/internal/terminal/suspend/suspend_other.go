//go:build !unix

package suspend

import "errors"

func hasJobControl() bool { return false }

func stopUntilResumed() error { return errors.ErrUnsupported }
