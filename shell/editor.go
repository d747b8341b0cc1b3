package shell

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/chzyer/readline"
	"golang.org/x/term"
)

// When asked to, a terminal brackets pasted text, which tells it from typed keys.
const (
	bracketPastes   = "\x1b[?2004h"
	unbracketPastes = "\x1b[?2004l"
	pasteStart      = "\x1b[200~"
	pasteEnd        = "\x1b[201~"
)

const (
	indentation = "    "
	// foldedNewline stands for a line end in history, since the editor holds one line.
	foldedNewline = "\u2424"
)

// editor reads lines from a terminal, with editing, history and completion.
type editor struct {
	terminal *readline.Instance
	keys     *keyboard
	screen   *os.File
}

func newEditor(c *Console, completer readline.AutoCompleter) (*editor, error) {
	e := &editor{keys: &keyboard{source: c.in}, screen: c.out}
	var err error
	e.terminal, err = readline.NewEx(&readline.Config{
		Stdin: io.NopCloser(e.keys), Stdout: c.out, Stderr: c.err,
		AutoComplete:           completer,
		HistoryLimit:           historyLimit,
		HistorySearchFold:      true,
		DisableAutoSaveHistory: true,
		InterruptPrompt:        "^C",
		EOFPrompt:              "\n",
		ForceUseInteractive:    true,
		FuncGetWidth:           e.width,
	})
	return e, err
}

// width never gives 0, on which the library loops for ever when it lists completions.
func (e *editor) width() int {
	if width, _, err := term.GetSize(int(e.screen.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

func (e *editor) readLine(_ context.Context, prompt string) (string, error) {
	if os.Getenv("TERM") != "dumb" {
		_, _ = e.screen.WriteString(bracketPastes)
		defer func() { _, _ = e.screen.WriteString(unbracketPastes) }()
	}
	e.terminal.SetPrompt(prompt)
	line, err := e.terminal.Readline()
	return strings.ReplaceAll(line, foldedNewline, "\n"), keyError(err)
}

func (e *editor) readSecret(prompt string) (string, error) {
	secret, err := e.terminal.ReadPassword(prompt)
	return string(secret), keyError(err)
}

func keyError(err error) error {
	if errors.Is(err, readline.ErrInterrupt) {
		return ErrInterrupted
	}
	return err
}

func (e *editor) pending() string { return e.keys.pending() }

// remember makes an entry reachable with the arrow keys and Ctrl-R.
func (e *editor) remember(entry string) { _ = e.terminal.SaveHistory(entry) }

func (e *editor) close() { _ = e.terminal.Close() }

// keyboard stands between the terminal and the line editor. It hands over one character at a time,
// so that the rest of a paste can be looked at, and keeps a pasted tab from asking for completion.
type keyboard struct {
	source io.Reader

	mu      sync.Mutex // guards unread
	unread  []byte
	pasting bool
	afterCR bool
}

func (k *keyboard) Read(into []byte) (int, error) {
	for {
		if key := k.next(); len(key) > 0 {
			return copy(into, key), nil
		}
		var chunk [4096]byte
		n, err := k.source.Read(chunk[:])
		if n == 0 && err != nil {
			return 0, err
		}
		k.mu.Lock()
		k.unread = append(k.unread, chunk[:n]...)
		k.mu.Unlock()
	}
}

// next gives the next character for the editor, or nothing if more must be read first.
func (k *keyboard) next() []byte {
	k.mu.Lock()
	defer k.mu.Unlock()
	for len(k.unread) > 0 {
		if bytes.HasPrefix(k.unread, []byte(pasteStart)) || bytes.HasPrefix(k.unread, []byte(pasteEnd)) {
			k.pasting = bytes.HasPrefix(k.unread, []byte(pasteStart))
			k.unread = k.unread[len(pasteStart):]
			continue
		}
		if bytes.HasPrefix([]byte(pasteStart), k.unread) || bytes.HasPrefix([]byte(pasteEnd), k.unread) {
			return nil
		}
		_, size := utf8.DecodeRune(k.unread)
		key, afterCR := k.unread[:size], k.afterCR
		k.unread, k.afterCR = k.unread[size:], key[0] == '\r'
		switch {
		case !k.pasting:
			return key
		case key[0] == '\t':
			return []byte(indentation)
		case key[0] >= ' ' || key[0] == '\r' || key[0] == '\n' && !afterCR:
			return key
		}
	}
	return nil
}

func (k *keyboard) pending() string {
	k.mu.Lock()
	defer k.mu.Unlock()
	return string(k.unread[:min(len(k.unread), 512)])
}
