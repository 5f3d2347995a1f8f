package cli

import (
	"context"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"isinglass/engine"
	"isinglass/ui/internal/arrange"
)

// styleFlags say how figures arrange the variables.
type styleFlags struct{ layout, order string }

func addStyle(cmd *cobra.Command) *styleFlags {
	f := &styleFlags{}
	cmd.Flags().StringVar(&f.layout, "layout", "force", "`force|ring`: where figures and GraphML put the variables")
	cmd.Flags().StringVar(&f.order, "order", "cluster", "`cluster|file`: their order in a figure's matrix")
	return f
}

func (f *styleFlags) style() (arrange.Style, error) {
	if f.layout != "force" && f.layout != "ring" {
		return arrange.Style{}, usage(fmt.Sprintf("--layout must be force or ring, not %q", f.layout))
	}
	if f.order != "cluster" && f.order != "file" {
		return arrange.Style{}, usage(fmt.Sprintf("--order must be cluster or file, not %q", f.order))
	}
	return arrange.Style{Ring: f.layout == "ring", ByCluster: f.order == "cluster"}, nil
}

// layoutOf arranges the variables once, and only if an output asks for it.
func layoutOf(ctx context.Context, data *engine.Data) func() (*arrange.Layout, error) {
	return sync.OnceValues(func() (*arrange.Layout, error) { return arrange.Of(ctx, data.Table.Samples, data.Truth) })
}
