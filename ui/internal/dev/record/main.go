//go:build unix

// Record plays the real program in a terminal emulator and saves the pictures
// that the README and the docs show. Run it from the repository's root:
//
//	go run ./ui/internal/dev/record
package main

import (
	"image"
	"image/gif"
	"image/png"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
	"time"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/dev/console"
)

const left, right = "\x1b[D", "\x1b[C"

// terminal shows the charts in pixels.
var terminal = console.Terminal{Kitty: true}

// beat is keys to press, and how long to watch what they do.
type beat struct {
	keys    string
	seconds float64
}

var tour = []beat{
	{"", 3}, {left + left, 1.6}, {right, 0.8}, {right, 0.8}, {right, 0.8}, {right, 2}, {"3", 1.2}, {left + left, 1.8},
	{"2", 2.2}, {"0", 1.4}, {right + right, 0.6}, {right, 0.6}, {right, 0.6}, {right, 0.6}, {right, 1.8},
	{"4" + left + left + left + left, 1.8}, {"f", 2},
}

// stills name a picture, the program's arguments, and what the screen shows when ready.
var stills = []struct {
	name  string
	args  []string
	ready string
	// keys are pressed once it is ready.
	keys string
}{
	{"compare", []string{"--pace", "0"}, "✓", ""},
	{"costs", []string{"--pace", "0", "--view", "costs"}, "✓", ""},
	{"path", []string{"--pace", "0", "--view", "path"}, "✓", ""},
	{"plane", []string{"--pace", "0", "--view", "plane", "--compare", "pl,pl:ridge", "--lambda", "0.5"}, "✓", ""},
	{"race", []string{"--pace", "0", "--preset", "paper-lattice", "--view", "race"}, "✓", ""},
	{"blind", []string{"--pace", "0", "--blind", "--round", "3"}, "✓", strings.Repeat(right, 9) + "\r"},
}

func main() {
	dir, err := os.MkdirTemp("", "isinglass")
	if err == nil {
		err = record(dir)
		_ = os.RemoveAll(dir)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func record(dir string) error {
	binary, err := console.Build(dir)
	if err != nil {
		return err
	}
	cam, err := newCamera()
	if err != nil {
		return err
	}
	if err := film(cam, binary); err != nil {
		return err
	}
	for _, still := range stills {
		c, err := terminal.Start(exec.Command(binary, still.args...), 120, 36)
		if err != nil {
			return err
		}
		err = c.Await(still.ready)
		if err == nil {
			err = c.Type(still.keys)
		}
		if err == nil {
			time.Sleep(3 * time.Second) // for the work in the background
			err = dataset.WriteFile("docs/images/"+still.name+".png", func(w io.Writer) error { return png.Encode(w, cam.shoot(c)) })
		}
		c.Close()
		if err != nil {
			return err
		}
	}
	return nil
}

func film(cam *camera, binary string) error {
	const frameTime = 100 * time.Millisecond
	c, err := terminal.Start(exec.Command(binary), 120, 36)
	if err != nil {
		return err
	}
	defer c.Close()
	if err := c.Await("truth"); err != nil {
		return err
	}
	var frames []*image.RGBA
	clock := time.NewTicker(frameTime)
	for _, b := range tour {
		if err := c.Type(b.keys); err != nil {
			return err
		}
		for range int(b.seconds / frameTime.Seconds()) {
			frames = append(frames, cam.shoot(c))
			<-clock.C
		}
	}
	return dataset.WriteFile("docs/images/tour.gif", func(w io.Writer) error { return gif.EncodeAll(w, animate(frames, frameTime)) })
}
