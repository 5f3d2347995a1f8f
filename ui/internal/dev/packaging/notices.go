//go:build packaging

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const preamble = `Third-party notices

The isinglass program contains the software and fonts below, each under the
terms that follow its name. This file grants no licence to isinglass itself.
`

// credits are sentences that a module's licence asks for, beyond its text.
var credits = map[string]string{
	"github.com/golang/freetype": "This software is based in part on the work of the FreeType Team (www.freetype.org).",
}

// fontLicences are the terms of fonts that lie apart from the packages which embed them.
var fontLicences = map[string]string{
	"golang.org/x/image/font/gofont/": "font/gofont/ttfs/README",
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents|ofl)|^third.party.licen[cs]es$`)

// component is a module in the binary.
type component struct {
	version, folder string
	// files hold its terms.
	files map[string]bool
}

// writeNotices lists the Go modules of the program, and the npm packages in some folders.
func writeNotices(path string, npmFolders ...string) error {
	components, err := linkedComponents()
	if err != nil {
		return err
	}
	for _, folder := range npmFolders {
		var manifest struct{ Name, Version string }
		text, err := os.ReadFile(filepath.Join(folder, "package.json"))
		if err := cmp.Or(err, json.Unmarshal(text, &manifest)); err != nil {
			return err
		}
		components[manifest.Name] = &component{version: manifest.Version, folder: folder, files: map[string]bool{}}
		components[manifest.Name].addLicencesIn(folder)
	}
	out := bytes.NewBufferString(preamble)
	for _, name := range slices.Sorted(maps.Keys(components)) {
		c := components[name]
		if len(c.files) == 0 {
			return fmt.Errorf("%s has no licence file, so it cannot be shipped", name)
		}
		rule := strings.Repeat("=", 78)
		fmt.Fprintf(out, "\n%s\n%s %s\n%s\n", rule, name, c.version, rule)
		if credits[name] != "" {
			fmt.Fprintf(out, "\n%s\n", credits[name])
		}
		for _, file := range slices.Sorted(maps.Keys(c.files)) {
			text, err := os.ReadFile(file)
			if err != nil {
				return err
			}
			inModule := filepath.ToSlash(strings.TrimPrefix(file, c.folder)[1:])
			fmt.Fprintf(out, "\n--- %s ---\n\n%s\n", inModule, bytes.TrimRight(text, "\r\n"))
		}
	}
	return os.WriteFile(path, bytes.ToValidUTF8(out.Bytes(), []byte("?")), 0o666)
}

// linkedComponents returns Go itself and every module in any released binary.
func linkedComponents() (map[string]*component, error) {
	toolchain, err := goLines(nil, "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	goItself := &component{version: toolchain[0], folder: toolchain[1], files: map[string]bool{}}
	goItself.addLicencesIn(goItself.folder)
	components := map[string]*component{"Go": goItself}

	const row = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.Dir}}\t{{$.ImportPath}}\t{{$.Dir}}{{end}}{{end}}"
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			rows, err := goLines([]string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}, "list", "-deps", "-f", row, "isinglass")
			if err != nil {
				return nil, err
			}
			for _, line := range rows {
				fields := strings.Split(line, "\t")
				module := fields[0]
				if components[module] == nil {
					components[module] = &component{version: fields[1], folder: fields[2], files: map[string]bool{}}
				}
				components[module].addPackage(fields[3], fields[4])
			}
		}
	}
	return components, nil
}

// addPackage adds the terms in a package's folder, and in those above it in its module.
func (c *component) addPackage(importPath, folder string) {
	for ; len(folder) >= len(c.folder); folder = filepath.Dir(folder) {
		c.addLicencesIn(folder)
	}
	for prefix, file := range fontLicences {
		if strings.HasPrefix(importPath, prefix) {
			c.files[filepath.Join(c.folder, file)] = true
		}
	}
}

func (c *component) addLicencesIn(folder string) {
	entries, _ := os.ReadDir(folder) // a module left with no file is refused later
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case !licenceName.MatchString(entry.Name()) || filepath.Ext(path) == ".go":
		case entry.IsDir():
			inside, _ := os.ReadDir(path)
			for _, file := range inside {
				c.files[filepath.Join(path, file.Name())] = true
			}
		default:
			c.files[path] = true
		}
	}
}

// goLines runs the go command and returns the lines that it prints.
func goLines(env []string, args ...string) ([]string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' }), nil
}
