package shell

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/jsctl/jsctl/session"
)

// style is the parameter of a terminal's "select graphic rendition" sequence.
type style string

const (
	bold    style = "1"
	faint   style = "2"
	red     style = "1;31"
	green   style = "32"
	yellow  style = "33"
	blue    style = "1;34"
	magenta style = "35"
)

func colourful(terminal bool) bool {
	return terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

func paint(terminal bool, s style, text string) string {
	if text == "" || !colourful(terminal) {
		return text
	}
	return s.on(text)
}

func (s style) on(text string) string { return "\x1b[" + string(s) + "m" + text + "\x1b[0m" }

func (c *Console) paint(s style, text string) string { return paint(c.outTerminal, s, text) }

// Heading makes text stand out, where standard output can show that.
func (c *Console) Heading(text string) string { return c.paint(bold, text) }

// Show prints the result of a command. A terminal gets colours, no bytes that could
// steer it, and in the shell a pager; anything else gets the result as it is.
func (c *Console) Show(result *session.Result) error {
	if !c.outTerminal {
		return result.Print(c.Stdout())
	}
	if result.Binary {
		return errors.New("a picture cannot be shown on a terminal; save it with -o FILE")
	}
	var printed strings.Builder
	if err := result.Print(&printed); err != nil {
		return err
	}
	text := harmless(printed.String())
	if isStructured(result) && colourful(c.outTerminal) {
		text = colourJSON(text)
	}
	c.freshLine()
	c.Page(text)
	return nil
}

func isStructured(result *session.Result) bool {
	shown := result.JSON
	if result.Custom != nil {
		shown = result.Custom
	}
	return result.Stream == nil && (bytes.HasPrefix(shown, []byte("{")) || bytes.HasPrefix(shown, []byte("[")))
}

// Page prints text, in the shell through $PAGER if it is longer than the screen.
func (c *Console) Page(text string) {
	if c.paging && len(c.copies) == 0 && c.overflows(text) {
		if pager := findPager(); pager != nil {
			pager.Stdin = strings.NewReader(text)
			if _ = c.Attach(pager); pager.ProcessState != nil {
				return // it ran, and how the user left it does not matter
			}
		}
	}
	c.Printf("%s", text)
}

func (c *Console) overflows(text string) bool {
	_, height, err := term.GetSize(int(c.out.Fd()))
	return err == nil && height > 0 && strings.Count(text, "\n") >= height
}

func findPager() *exec.Cmd {
	setting, set := os.LookupEnv("PAGER")
	if !set {
		setting = "less"
	}
	pager, err := UserProgram(setting)
	if err != nil {
		return nil
	}
	if os.Getenv("LESS") == "" {
		pager.Env = append(os.Environ(), "LESS=FRX") // show colours, and leave the text on the screen
	}
	return pager
}

// Report prints an error on standard error.
func (c *Console) Report(err error) {
	if errors.Is(err, errReported) {
		return
	}
	c.freshLine()
	text := harmless(strings.TrimRight(err.Error(), "\n"))
	lead, rest, found := strings.Cut(text, ": ")
	if !found || !isPlace(lead) {
		lead, rest = "error", text
	}
	c.Notef("%s %s", paint(c.errTerminal, red, lead+":"), rest)
}

// isPlace reports whether text ends as "file:14" and "file:14:23" do.
func isPlace(text string) bool {
	name := strings.TrimRight(text, "0123456789")
	return name != text && strings.HasSuffix(name, ":") && !strings.ContainsAny(name, "\n\"")
}

// harmless spells out the control characters in users' text, but for line ends and tabs.
func harmless(text string) string {
	steers := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	if utf8.ValidString(text) && !strings.ContainsFunc(text, steers) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if steers(r) {
			fmt.Fprintf(&out, `\x%02x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// colourJSON colours the keys and values of indented JSON.
func colourJSON(text string) string {
	var out strings.Builder
	for text != "" {
		size, s := jsonToken(text)
		if s == "" {
			out.WriteString(text[:size])
		} else {
			out.WriteString(s.on(text[:size]))
		}
		text = text[size:]
	}
	return out.String()
}

func jsonToken(text string) (size int, s style) {
	const punctuation = "{}[],: \n"
	if text[0] == '"' {
		for size = 1; size < len(text) && text[size] != '"'; size++ {
			if text[size] == '\\' {
				size++
			}
		}
		if size = min(size+1, len(text)); strings.HasPrefix(text[size:], ":") {
			return size, blue
		}
		return size, green
	}
	switch size = strings.IndexAny(text, punctuation); {
	case size == 0:
		return 1, ""
	case size < 0:
		size = len(text)
	}
	if unicode.IsLower(rune(text[0])) {
		return size, magenta
	}
	return size, yellow
}
