package shell

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/jsctl/jsctl/lang/source"
)

// longestLine bounds the reading of a stream that has no line ends.
const longestLine = 64 << 20

// lineReader is a source of lines: a pipe, a script, or the line editor.
type lineReader interface {
	// readLine gives a line without its end, io.EOF, or ErrInterrupted.
	readLine(ctx context.Context, prompt string) (string, error)
	// pending gives the start of the text that has arrived and is not yet read. It never waits.
	pending() string
}

// ReadLine shows a prompt and reads a line of standard input. It serves running programs.
func (c *Console) ReadLine(ctx context.Context, prompt string) (string, error) {
	defer c.pauseProgress()()
	if _, editing := c.lines.(*editor); editing {
		return c.ask(ctx, prompt)
	}
	c.Printf("%s", prompt)
	_ = c.Flush()
	line, err := c.lines.readLine(ctx, "")
	if err == nil && c.inTerminal {
		c.lineEnded()
	}
	return line, err
}

// ask reads an answer with the line editor, which redraws the last line of the prompt at each key.
func (c *Console) ask(ctx context.Context, prompt string) (string, error) {
	last := strings.LastIndexByte(prompt, '\n') + 1
	c.Printf("%s", prompt[:last])
	line, err := c.readQuietly(ctx, prompt[last:])
	if errors.Is(err, ErrInterrupted) {
		c.interrupt()
	}
	return line, err
}

// readQuietly reads a line for a running command, and shows the prompt only to someone who is typing.
func (c *Console) readQuietly(ctx context.Context, prompt string) (string, error) {
	c.freshLine()
	c.asking = true
	defer func() { c.asking = false }()
	if _, editing := c.lines.(*editor); !editing && c.inTerminal {
		_, _ = io.WriteString(c.Stderr(), prompt)
		defer c.lineEnded()
	}
	return c.lines.readLine(ctx, prompt)
}

// ReadSecret reads a line that a terminal does not echo and history does not keep.
func (c *Console) ReadSecret(ctx context.Context, prompt string) (string, error) {
	defer c.pauseProgress()()
	if !c.inTerminal {
		return c.lines.readLine(ctx, "")
	}
	c.freshLine()
	if e, editing := c.lines.(*editor); editing {
		return e.readSecret(prompt)
	}
	state, err := term.MakeRaw(int(c.in.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { _ = term.Restore(int(c.in.Fd()), state) }()
	return term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{c.in, c.err}, "").ReadPassword(prompt)
}

// decodeInput has standard input read as any other user's file is: at once if it is a file and so has an end.
func (c *Console) decodeInput() error {
	if info, err := c.in.Stat(); err != nil || !info.Mode().IsRegular() {
		if pipe, ok := c.lines.(*plainReader); ok {
			pipe.undecoded = !c.inTerminal
		}
		return nil
	}
	data, err := io.ReadAll(c.in)
	if err != nil {
		return err
	}
	text, err := source.Decode(data)
	c.lines = linesOf(text)
	return err
}

// lineEnded notes that the terminal has echoed the Enter key.
func (c *Console) lineEnded() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.midLine = false
}

// plainReader reads lines without editing, and shows no prompt.
type plainReader struct {
	source  *bufio.Reader
	count   int           // the lines given so far
	reading chan lineRead // set while a read that was given up on is under way
	// undecoded says that the source may be in another encoding, or end its lines with CR. It is
	// taken a line at a time until one shows that, since whoever writes may wait for an answer.
	undecoded bool
}

// linesOf buffers all of text, so that the next line is always pending.
func linesOf(text string) *plainReader {
	return &plainReader{source: bufio.NewReaderSize(strings.NewReader(text), len(text))}
}

type lineRead struct {
	text string
	err  error
}

func (p *plainReader) readLine(ctx context.Context, _ string) (string, error) {
	if p.reading == nil {
		if strings.Contains(p.pending(), "\n") {
			return p.finish(p.read())
		}
		// A read cannot be cancelled, so it waits elsewhere, and its line goes to the next caller.
		reading := make(chan lineRead, 1)
		p.reading = reading
		go func() { reading <- p.read() }()
	}
	select {
	case line := <-p.reading:
		p.reading = nil
		return p.finish(line)
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func (p *plainReader) read() lineRead {
	var line []byte
	for len(line) <= longestLine {
		part, err := p.source.ReadSlice('\n')
		line = append(line, part...)
		if err == io.EOF && len(line) > 0 {
			err = nil
		}
		if err == nil && p.undecoded && !isPlainLine(line) {
			return p.decodeRest(line)
		}
		if err != bufio.ErrBufferFull {
			return lineRead{string(line), err}
		}
	}
	return lineRead{err: fmt.Errorf("a line of input is longer than %d MB", longestLine>>20)}
}

func isPlainLine(line []byte) bool {
	return utf8.Valid(line) && !bytes.ContainsAny(bytes.TrimRight(line, "\r\n"), "\x00\r")
}

// decodeRest decodes all that is left of the source, from its first line on, and gives that line.
func (p *plainReader) decodeRest(first []byte) lineRead {
	rest, err := io.ReadAll(io.LimitReader(p.source, longestLine))
	if err == nil && len(rest) == longestLine {
		err = fmt.Errorf("more than %d MB of it is not plain UTF-8", longestLine>>20)
	}
	text, undecodable := source.Decode(append(first, rest...))
	if err = cmp.Or(err, undecodable); err != nil {
		return lineRead{err: fmt.Errorf("standard input, from line %d on: %w", p.count+1, err)}
	}
	p.source, p.undecoded = linesOf(text).source, false
	return p.read()
}

func (p *plainReader) finish(line lineRead) (string, error) {
	if line.err != nil {
		return "", line.err
	}
	if p.count++; p.count == 1 {
		line.text = strings.TrimPrefix(line.text, "\ufeff")
	}
	return strings.TrimSuffix(strings.TrimSuffix(line.text, "\n"), "\r"), nil
}

func (p *plainReader) pending() string {
	if p.reading != nil {
		return ""
	}
	text, _ := p.source.Peek(min(p.source.Buffered(), 512))
	return string(text)
}
