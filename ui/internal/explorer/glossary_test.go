package explorer

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func glossaryPage() string {
	var text strings.Builder
	text.WriteString("# Glossary\n\nIn the explorer, `?` defines the terms of the present view, and `:` finds any of these.\n" +
		"[The maths](maths.md) has the formulas in full.\n\n| Term | Meaning |\n|---|---|\n")
	for _, term := range glossary() {
		fmt.Fprintf(&text, "| %s | %s |\n", term.title(), strings.ReplaceAll(term.meaning, "|", `\|`))
	}
	return text.String()
}

func TestTheGlossaryPageHasTheSameTerms(t *testing.T) {
	const file = "../../../docs/glossary.md"
	if *update {
		if err := os.WriteFile(file, []byte(glossaryPage()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	written, err := os.ReadFile(file)
	if err != nil || strings.ReplaceAll(string(written), "\r", "") != glossaryPage() {
		t.Errorf("docs/glossary.md differs from the table (%v); run this test with -update", err)
	}
}
