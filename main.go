// Isinglass is a terminal explorer and a set of commands for learning sparse
// Ising models with L1 regularisation.
package main

import (
	"os"

	"isinglass/ui/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
