package cli

import (
	"strings"
	"testing"
)

func TestInspectSaysWhatKindEachCovariateIs(t *testing.T) {
	file := diaryFile(t)
	const flags = " --subject person --adjust w,site --categories age,person"
	wantAll(t, run("", "inspect"+flags, file).ok(t).stdout,
		"names the subjects; a covariate: a category\n", "a covariate: a number\n", "a category, in 10 quantile bins\n", "0  a covariate: a category\n")
	wantAll(t, run("", "inspect --json"+flags, file).ok(t).stdout,
		`"role":"subject","covariate":"category"}`, `"role":"covariate","covariate":"number"}`, `"covariate":"category","bins":10}`)
}

func TestCategoriesAloneAdjustTheFit(t *testing.T) {
	file := diaryFile(t)
	if effects := run("", "fit --json --categories w", file).designed(t).Covariates; len(effects) != 7 {
		t.Errorf("the seven values of w have %d effects", len(effects))
	}
	if refused := run("", "fit --method mpf --categories w", file); refused.status != 2 || !strings.Contains(refused.stderr, "--categories; use --method pl") {
		t.Errorf("%+v", refused)
	}
}
