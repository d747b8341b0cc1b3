package cli

import (
	"bufio"
	"io"
	"log/slog"
	"sync"
	"time"
)

// logDelay is the longest that a line of a server's log waits to be written.
const logDelay = 20 * time.Millisecond

// serverLog writes lines in batches, so that requests do not queue for a system call each.
type serverLog struct {
	mu     sync.Mutex
	buffer *bufio.Writer
	due    bool // a flush is scheduled
}

func newServerLog(w io.Writer) *serverLog { return &serverLog{buffer: bufio.NewWriterSize(w, 64<<10)} }

// logger gives the log in a form that -log names.
func (l *serverLog) logger(form string) *slog.Logger {
	switch form {
	case "json":
		return slog.New(slog.NewJSONHandler(l, nil))
	case "errors":
		return slog.New(slog.NewTextHandler(l, &slog.HandlerOptions{Level: slog.LevelWarn}))
	}
	return slog.New(slog.NewTextHandler(l, nil))
}

func (l *serverLog) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.due {
		l.due = true
		time.AfterFunc(logDelay, l.flush)
	}
	return l.buffer.Write(line)
}

func (l *serverLog) flush() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.due = false
	_ = l.buffer.Flush() // there is nowhere left to report it
}
