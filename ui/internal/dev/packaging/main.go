//go:build packaging

// Packaging writes what a release ships beside the binary into a folder: shell
// completions, manual pages and the dependencies' notices. .ci/release and .ci/site run it.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"isinglass/ui/cli"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) > 2 && os.Args[1] == "notices" {
		if err := writeNotices(os.Args[2], os.Args[3:]...); err != nil {
			log.Fatal(err)
		}
		return
	}
	if len(os.Args) != 3 {
		log.Fatal("usage: packaging FOLDER VERSION, or packaging notices FILE [NPM-PACKAGE-FOLDER...]")
	}
	folder, version := os.Args[1], os.Args[2]
	err := errors.Join(
		writeCompletions(filepath.Join(folder, "completions")),
		writeManual(filepath.Join(folder, "man"), version),
		writeNotices(filepath.Join(folder, "THIRD-PARTY-NOTICES.txt")),
	)
	if err != nil {
		log.Fatal(err)
	}
}

func writeCompletions(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	root := cli.Commands()
	return errors.Join(
		root.GenBashCompletionFileV2(filepath.Join(folder, "isinglass.bash"), true),
		root.GenZshCompletionFile(filepath.Join(folder, "isinglass.zsh")),
		root.GenFishCompletionFile(filepath.Join(folder, "isinglass.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(folder, "isinglass.ps1")),
	)
}
