package cli

import (
	"runtime/debug"
	"strings"
)

// releaseVersion is set by the release build, with -ldflags -X.
var releaseVersion string

// buildVersion returns the release's version, or else the one that the go
// command derived from the checkout's tag or commit. `go run` records none.
func buildVersion() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || !strings.HasPrefix(info.Main.Version, "v") {
		return "devel"
	}
	return strings.TrimPrefix(info.Main.Version, "v")
}
