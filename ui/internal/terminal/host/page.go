package host

// Page is a web page around the terminal. It shows what a terminal shows poorly.
type Page interface {
	// Draw replaces all of the charts.
	Draw(charts []Chart)
	// Say replaces the words beside the terminal.
	Say(words Words)
	// Follow is given the arguments of the reproduce command whenever they change.
	Follow(arguments []string)
}

// Chart is an SVG picture, and the cells of the terminal that it lies behind.
type Chart struct {
	Column, Row, Columns, Rows int
	SVG                        string
}

// Words is what the explorer says at one moment, as plain text. A part that is not to be shown is empty.
type Words struct {
	// Settled says that the run is at rest, so that no number in these words is about to change.
	Settled bool
	// Headline is the view's caption, Notice the explorer's latest remark, and Menu the item that is selected.
	Headline, Notice, Menu string
	// These are a lesson's, as in lesson.Words.
	Title, Warning, Caption, Question, Prediction, Task, Answer, Tally string
	// Choices answer the question, TaskKeys carry out the task, and Ways lead on or out.
	Choices, TaskKeys, Ways []Button
}

// Button is a label, and the name of the key that it stands for.
type Button struct{ Key, Label string }

// UnknownFlagsError is a command's error, with the names of all the flags that the command does not have.
type UnknownFlagsError struct {
	Cause error
	Names []string
}

func (e UnknownFlagsError) Error() string { return e.Cause.Error() }
