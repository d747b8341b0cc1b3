package session

import (
	"fmt"
	"io"
	"strings"
	"sync"
)

// maxHeld bounds the printing that is held back, if the request does not.
const maxHeld = 16 << 20

// A Transcript keeps what is printed on both streams, in order. The zero value is empty.
type Transcript struct {
	mutex    sync.Mutex
	passages Passages
	size     int
	limit    int // zero is none
}

// A Passage is a stretch of printing on one stream.
type Passage struct {
	Stderr bool   `json:"stderr,omitempty"`
	Text   []byte `json:"text"`
}

// Writers gives the two streams that lead into the transcript.
func (t *Transcript) Writers() (stdout, stderr io.Writer) {
	return transcriber{t, false}, transcriber{t, true}
}

// Passages gives what has been printed.
func (t *Transcript) Passages() Passages {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.passages
}

// take empties the transcript, and gives both streams as one text.
func (t *Transcript) take() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	var text strings.Builder
	t.passages.Replay(&text, &text)
	t.passages, t.size = nil, 0
	return text.String()
}

// Passages is printing, in order.
type Passages []Passage

// Replay prints the passages again.
func (passages Passages) Replay(stdout, stderr io.Writer) {
	for _, p := range passages {
		if p.Stderr {
			_, _ = stderr.Write(p.Text)
		} else {
			_, _ = stdout.Write(p.Text)
		}
	}
}

type transcriber struct {
	*Transcript
	stderr bool
}

func (w transcriber) Write(text []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.limit > 0 && w.size+len(text) > w.limit {
		return 0, fmt.Errorf("the program printed more than %d bytes", w.limit)
	}
	if n := len(w.passages); n == 0 || w.passages[n-1].Stderr != w.stderr {
		w.passages = append(w.passages, Passage{Stderr: w.stderr})
	}
	last := &w.passages[len(w.passages)-1]
	last.Text, w.size = append(last.Text, text...), w.size+len(text)
	return len(text), nil
}
