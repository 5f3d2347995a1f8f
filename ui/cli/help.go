package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// commonFlags come first in the help, in this order.
var commonFlags = []string{"preset", "lambda", "samples", "seed", "compare", "match", "view", "blind", "refine", "method", "by", "bootstrap", "out", "json"}

// purposeKey is the annotation that holds a flag's heading in the help.
const purposeKey = "purpose"

const (
	commonHeading = "Common flags"
	otherHeading  = "Other flags"
)

// groupFlagsInHelp makes the help of every command list its flags by purpose.
func groupFlagsInHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("flagsByPurpose", flagsByPurpose)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(),
		"Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}", "{{flagsByPurpose .LocalFlags | trimTrailingWhitespaces}}", 1))
}

func flagsByPurpose(flags *pflag.FlagSet) string {
	const tooFewToGroup = 12
	var headings []string
	groups := map[string][]*pflag.Flag{}
	count := 0
	flags.VisitAll(func(flag *pflag.Flag) {
		heading := headingOf(flag)
		if groups[heading] == nil && heading != commonHeading && heading != otherHeading {
			headings = append(headings, heading)
		}
		groups[heading] = append(groups[heading], flag)
		count++
	})
	if count <= tooFewToGroup {
		return "Flags:\n" + flags.FlagUsages()
	}
	slices.SortFunc(groups[commonHeading], func(a, b *pflag.Flag) int {
		return cmp.Compare(slices.Index(commonFlags, a.Name), slices.Index(commonFlags, b.Name))
	})
	var text strings.Builder
	for _, heading := range slices.Concat([]string{commonHeading}, headings, []string{otherHeading}) {
		writeGroup(&text, heading, groups[heading])
	}
	return text.String()
}

func headingOf(flag *pflag.Flag) string {
	if slices.Contains(commonFlags, flag.Name) {
		return commonHeading
	}
	if purpose := flag.Annotations[purposeKey]; purpose != nil {
		return purpose[0]
	}
	return otherHeading
}

func writeGroup(w io.Writer, heading string, flags []*pflag.Flag) {
	if len(flags) == 0 {
		return
	}
	group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	group.SortFlags = false
	for _, flag := range flags {
		group.AddFlag(flag)
	}
	fmt.Fprintf(w, "%s:\n%s\n", heading, group.FlagUsages())
}
