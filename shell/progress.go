package shell

import (
	"fmt"
	"os"
	"time"
)

const (
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

// progress is the line that says a command is still at work. Console.mu guards it.
type progress struct {
	label   string
	stage   string // what the command last said it was doing
	started time.Time
	timer   *time.Timer // nil when no command runs
	shown   bool
	pauses  int
}

// Working shows a progress line on standard error, if that is a terminal,
// from a second after the call until done is called.
func (c *Console) Working(label string) (done func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.errTerminal || os.Getenv("TERM") == "dumb" || c.progress.timer != nil {
		return func() {}
	}
	c.progress.label, c.progress.stage, c.progress.started = label, "", time.Now()
	c.progress.timer = time.AfterFunc(progressDelay, c.drawProgress)
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.progress.timer.Stop()
		c.progress.timer = nil
		c.eraseProgress()
	}
}

// Stage adds to the progress line what the command is doing now.
func (c *Console) Stage(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.stage = text + ", "
}

func (c *Console) drawProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	p := &c.progress
	if p.timer == nil {
		return
	}
	p.timer.Reset(progressInterval)
	elapsed := time.Since(p.started)
	if p.pauses > 0 || c.midLine || elapsed < progressDelay {
		return
	}
	_ = c.buffer.Flush()
	text := fmt.Sprintf("%s: %s%.1f s (Ctrl-C stops it)", p.label, p.stage, elapsed.Seconds())
	_, _ = c.err.WriteString(eraseLine + paint(c.errTerminal, faint, text))
	p.shown = true
}

func (c *Console) eraseProgress() {
	if c.progress.shown {
		_, _ = c.err.WriteString(eraseLine)
		c.progress.shown = false
	}
}

// pauseProgress hides the line while the user, not the machine, is the one at work.
func (c *Console) pauseProgress() (resume func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.eraseProgress()
	c.progress.pauses++
	paused := time.Now()
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.progress.pauses--
		c.progress.started = c.progress.started.Add(time.Since(paused))
	}
}
