package explorer

import (
	"os"
	"path/filepath"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
)

func TestLessonsGoBackAndLeaveThingsAsTheyWere(t *testing.T) {
	u := start(t, quick("paper-random", presets.Changes{Solver: new("fast")}), trueColor, 100, 30).keys("right").settle()
	before := u.settings
	u.keys("t").sees("Correlation and coupling").keys("2").settle().sees("1 of 5", "Predict:")
	first := u.snapshot.Lanes[0].Edges
	u.keys("1 right right enter").settle().sees("2 of 5").keys("backspace").settle().sees("1 of 5")
	if got := u.snapshot.Lanes[0].Edges; got != first || u.reproduction() != "isinglass lesson zeros" {
		t.Errorf("back at the first step: %d edges, not %d; %s", got, first, u.reproduction())
	}
	if u.keys("esc"); u.lesson != nil || u.settings != before {
		t.Errorf("after leaving: %+v", u.settings)
	}
}

func TestLeavingALessonThatWasOpenedByNameGoesToTheDefaultPreset(t *testing.T) {
	u := start(t, must(presets.LoadLesson("correlation")), trueColor, 100, 30).keys("esc")
	if got := u.reproduction(); got != "isinglass --preset lattice --seed 1 --samples 3000 --lambda 0.1" {
		t.Error(got)
	}
}

func TestAnAnswerIsNotShownForARunThatContradictsIt(t *testing.T) {
	u := start(t, must(presets.LoadLesson("zeros")), trueColor, 100, 30).settle()
	u.keys("1 e 5 enter").settle().sees("came out differently") // no false edge, but no true one either
}

// lessonOf loads a lesson from its text.
func lessonOf(t testing.TB, text string) presets.Experiment {
	path := filepath.Join(t.TempDir(), "lesson.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return must(presets.LoadLesson(path))
}

func twoQuestions(t testing.TB) user {
	const step = `
[[step]]
caption = "A caption."
question = "What will happen?"
choices = ["fade", "vanish", "grow"]
right = 2
task = "raise λ"
keys = ["right"]
goal = "lambda > 0.1"
answer = "That is why."
claim = "lambda < 1"
`
	return start(t, lessonOf(t, "side = 3\nsolver = 'fast'\npace = 0\n"+step+step), trueColor, 120, 36).settle()
}

func TestAPredictionComesBeforeTheTaskAndIsShownBesideWhatHappened(t *testing.T) {
	u := twoQuestions(t).sees("Predict: What will happen?", "[1] fade  [2] vanish  [3] grow").lacks("raise λ", "true edges")
	if u.keys("right").sees("first make your prediction"); u.lambda() != 0.1 {
		t.Errorf("λ has moved to %v before the prediction", u.lambda())
	}
	u.keys("1").sees("You said: fade.", "Now raise λ").lacks("vanish")
	u.keys("right").settle().sees("✗ You said: fade. What happened: vanish.", "That is why.").lacks("predictions right")

	u.keys("enter").settle().click("Graph", tea.MouseLeft).settle().sees("[3] grow") // its key is 3, but a tab is no answer
	u.click("vanish", tea.MouseLeft).click("[→]", tea.MouseLeft).settle().sees("✓ You said: vanish.", "predictions right: 1 of 2")

	// Having seen the answer, the student cannot mend the tally.
	u.keys("backspace").settle().keys("2 right").settle().sees("✓ You said: vanish.")
	u.keys("enter enter").sees("end of the lesson; predictions right: 1 of 2")
}

func TestASkippedOrContradictedPredictionIsNotCounted(t *testing.T) {
	u := twoQuestions(t).keys("pgdown").settle().sees("2 of 2", "[1] fade").keys("pgup").settle().sees("1 of 2")
	u.keys("2 e 5 enter").settle().sees("came out differently").lacks("What happened", "✓ You")
	u.keys("enter").settle().keys("3 right").settle().sees("predictions right: 0 of 1")
}

func TestAStepWithoutChoicesShowsItsQuestionAndTaskAtOnce(t *testing.T) {
	const text = "side = 3\nsolver = 'fast'\npace = 0\n[[step]]\ncaption = 'A caption.'\nquestion = 'Why?'\n" +
		"task = 'raise λ'\nkeys = ['right']\ngoal = 'lambda > 0.1'\nanswer = 'That is why.'"
	u := start(t, lessonOf(t, text), trueColor, 120, 36).settle().sees("A caption.", "Predict: Why?", "Now raise λ:  [→]")
	u.keys("3").settle().sees("3 Graph").keys("right").settle().sees("✓ That is why.").lacks("predictions right", "A caption.")
}
