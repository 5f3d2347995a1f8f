//go:build packaging

package cli

import "github.com/spf13/cobra"

// Commands returns the tree of commands, from which a release's manual pages
// and completions are made. Ordinary builds do not have it.
func Commands() *cobra.Command { return new(app).commands() }
