package glossary

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write docs/glossary.md from the table")

func page() string {
	var text strings.Builder
	text.WriteString("# Glossary\n\nIn the explorer, `?` defines the terms of the present view, and `:` finds any of these.\n" +
		"[The maths](maths.md) has the formulas in full.\n\n| Term | Meaning |\n|---|---|\n")
	for _, term := range All() {
		fmt.Fprintf(&text, "| %s | %s |\n", term.Title(), strings.ReplaceAll(term.Meaning, "|", `\|`))
	}
	return text.String()
}

func TestTheManualHasTheSameTerms(t *testing.T) {
	const file = "../../../docs/glossary.md"
	if *update {
		if err := os.WriteFile(file, []byte(page()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	written, err := os.ReadFile(file)
	if err != nil || strings.ReplaceAll(string(written), "\r", "") != page() {
		t.Errorf("docs/glossary.md differs from the table (%v); run this test with -update", err)
	}
}
