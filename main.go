// Isinglass is a terminal explorer and a set of commands for learning sparse
// Ising models with L1 regularisation.
package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"isinglass/ui/cli"
)

func main() {
	putOffFirstCollection()
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// putOffFirstCollection lets the heap reach 16 MB, not 4, before it is first
// collected. Most commands end before that, and a collection is a tenth of their work.
func putOffFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(400)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
