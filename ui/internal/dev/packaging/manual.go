//go:build packaging

package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"isinglass/ui/cli"
)

// writeManual writes a compressed page for each command.
func writeManual(folder, version string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	root := cli.Commands()
	root.DisableAutoGenTag = true
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		helpAsMarkdown(cmd)
		var page bytes.Buffer
		compressor := gzip.NewWriter(&page)
		header := &doc.GenManHeader{Section: "1", Source: "isinglass " + version, Manual: "User Commands"}
		if err := errors.Join(doc.GenMan(cmd, header, compressor), compressor.Close()); err != nil {
			return err
		}
		name := strings.ReplaceAll(cmd.CommandPath(), " ", "-") + ".1.gz"
		if err := os.WriteFile(filepath.Join(folder, name), page.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

var markdownEscapes = strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "<", `\<`, "[", `\[`)

// helpAsMarkdown prepares a command's help for cobra, which reads it as Markdown
// and shows a flag's default where --help shows the name of its value.
func helpAsMarkdown(cmd *cobra.Command) {
	cmd.Long = markdownEscapes.Replace(cmd.Long)
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		valueName, text := pflag.UnquoteUsage(flag)
		if hasDefault(flag) {
			text += " (default " + flag.DefValue + ")"
		}
		flag.Usage = markdownEscapes.Replace(text)
		if valueName != "" {
			flag.DefValue = valueName
		} else {
			flag.DefValue = "true|false"
		}
	})
}

func hasDefault(flag *pflag.Flag) bool {
	switch flag.DefValue {
	case "", "0", "false", "[]":
		return false
	}
	return true
}
