//go:build unix

package cli

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const repository = "../.."

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	link      = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
)

func pageText(t *testing.T, file string) string {
	text, err := os.ReadFile(file)
	check(t, err)
	return string(text)
}

// anchorsOf returns the names by which a link can point to a page's headings.
func anchorsOf(text string) (anchors []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestEveryLinkOfTheManualWorksAndEveryPageCanBeReached(t *testing.T) {
	reached := []string{filepath.Join(repository, "README.md")}
	for k := 0; k < len(reached); k++ {
		page := reached[k]
		for _, match := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(pageText(t, page), ""), -1) {
			if strings.HasPrefix(match[1], "https://") {
				continue // the tests use no network
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: %v", page, match[1], err)
				continue
			}
			if anchor != "" && !slices.Contains(anchorsOf(pageText(t, target)), anchor) {
				t.Errorf("%s links to %s, which has no such heading", page, match[1])
			}
			if filepath.Ext(target) == ".md" && !slices.Contains(reached, target) {
				reached = append(reached, target)
			}
		}
	}
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	for _, page := range pages {
		if !slices.Contains(reached, page) {
			t.Errorf("no link leads to %s", page)
		}
	}
}

// runFromManual runs one line of the manual in a terminal, and returns what it printed. It quits the explorer if that opens.
func runFromManual(t *testing.T, folder, line string) string {
	t.Helper()
	cmd := exec.Command("sh", "-c", strings.Replace(line, "go run .", "isinglass", 1)+"\necho \"exit $?\"; read _")
	cmd.Dir, cmd.Env = folder, []string{"PATH=" + filepath.Dir(binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")}
	for _, variable := range os.Environ() {
		if regexp.MustCompile(`^(GO|HOME=|XDG_)`).MatchString(variable) { // the go command needs these
			cmd.Env = append(cmd.Env, variable)
		}
	}
	s := launch(t, cmd, 200, 200)
	if command := regexp.MustCompile(`^(go (test|doc)|isinglass (report|inspect|fit|contrast)) `); !command.MatchString(line) {
		s.sees("PL", "q quit").types("q")
	}
	if text := s.sees("exit ").Text(); !strings.Contains(text, "exit 0") {
		t.Fatalf("%s fails:\n%s", line, text)
	}
	return s.Text()
}

func TestTheCommandsOfTheStartingPagesRunAndPrintWhatIsShown(t *testing.T) {
	examples := t.TempDir()
	check(t, os.CopyFS(examples, os.DirFS(filepath.Join(repository, "docs", "examples"))))
	// The last digits of a result may differ between processors.
	lastDigits := regexp.MustCompile(`(\.\d)\d+`)
	rounded := func(text string) string { return lastDigits.ReplaceAllString(text, "$1") }

	for page, folder := range map[string]string{"teaching.md": examples, "analysing.md": examples, "developing.md": repository} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			var printed string
			for _, block := range codeBlock.FindAllStringSubmatch(pageText(t, filepath.Join(repository, "docs", page)), -1) {
				for line := range strings.Lines(block[2]) {
					switch line = strings.TrimSpace(line); {
					case block[1] == "sh":
						printed = runFromManual(t, folder, line)
					case block[1] == "text" && !strings.Contains(rounded(printed), rounded(line)):
						t.Errorf("the page shows %q, but the command before it prints:\n%s", line, printed)
					}
				}
			}
			if printed == "" {
				t.Error("the page has no command")
			}
		})
	}
}

func TestTheArchitecturePageNamesEveryPackage(t *testing.T) {
	page := pageText(t, filepath.Join(repository, "docs", "architecture.md"))
	check(t, fs.WalkDir(os.DirFS(repository), ".", func(file string, _ fs.DirEntry, err error) error {
		folder := path.Dir(file)
		if _, name, isInternal := strings.Cut(folder, "/internal/"); isInternal {
			folder = name
		}
		if path.Ext(file) == ".go" && folder != "." && !strings.Contains(file, "node_modules") && !strings.Contains(page, "`"+folder+"`") {
			t.Errorf("docs/architecture.md lacks the package of %s", file)
		}
		return err
	}))
}
