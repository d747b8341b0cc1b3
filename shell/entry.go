package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/session"
)

const continuationPrompt = "   ... > "

// entry is what the user gives the shell at one time, on one line or several.
type entry struct {
	text  string
	isJac bool // or else a command line
}

// readEntry reads a line, and then as many more as its open quotes or brackets ask for.
// An entry that the end of input cuts short is given as it is, to fail in its own words.
func (s *Shell) readEntry(ctx context.Context, lines lineReader, prompt string) (entry, error) {
	first, err := lines.readLine(ctx, prompt)
	if err != nil {
		return entry{}, err
	}
	isJac := s.isJac(first) || strings.HasPrefix(upcoming(lines), "{") && !s.namesCommand(first)
	s.continuing = true
	defer func() { s.continuing = false }()
	text, err := readRest(ctx, lines, first, isJac)
	return entry{text, isJac}, err
}

func readRest(ctx context.Context, lines lineReader, line string, isJac bool) (string, error) {
	var text strings.Builder
	var brackets bracketScanner
	var words wordScanner
	for {
		text.WriteString(line)
		if isJac {
			for part := range strings.SplitSeq(line, "\n") {
				brackets.scan(part)
			}
			if !brackets.open() && !continues(brackets.last, upcoming(lines)) {
				return text.String(), nil
			}
		} else if words.scan(line); !words.open() {
			return text.String(), nil
		}
		var err error
		if line, err = lines.readLine(ctx, continuationPrompt); err == io.EOF {
			return text.String(), nil
		} else if err != nil {
			return "", err
		}
		text.WriteByte('\n')
		words.scan("\n")
	}
}

// upcoming gives the start of the next line, if that has arrived with a paste or through a pipe.
func upcoming(lines lineReader) string { return strings.TrimLeft(lines.pending(), " \t") }

// continues reports whether the next line belongs to Jac whose brackets are closed:
// it is the block of a heading, or another branch of a statement.
func continues(last byte, next string) bool {
	if strings.HasPrefix(next, "{") {
		return last != 0 && last != ';' && last != '}' && strings.TrimSpace(firstLine(next)) == "{"
	}
	word, _ := cutName(next)
	return last == '}' && slices.Contains([]string{"else", "elif", "except", "finally"}, word)
}

func firstLine(text string) string {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}

func cutName(text string) (name, rest string) {
	end := 0
	for end < len(text) && isNameByte(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

func (s *Shell) namesCommand(line string) bool {
	command, _ := Find(s.service.Commands(), strings.Fields(line))
	return command != nil
}

// isJac decides by the first line. Commands and Jac share words such as "walker",
// "graph" and "global", and a variable may be called "info", so what follows them counts.
func (s *Shell) isJac(line string) bool {
	words := strings.Fields(withoutSemicolon(line))
	if len(words) == 0 || strings.HasPrefix(words[0], "#") && !strings.HasPrefix(words[0], "#*") {
		return false
	}
	commands := s.service.Commands()
	if command, length := Find(commands, words); command != nil {
		return length < len(words) && startsJac(words[length], length)
	}
	if slices.Contains(NextWords(commands, nil), words[0]) {
		opening := strings.IndexAny(line, "{;")
		return len(words) > 1 && startsJac(words[1], 1) || opening >= 0 && !strings.Contains(line[:opening], " -")
	}
	return !slices.Contains([]string{"-h", "--help", "--version", "-f", "-m", "-o", "-timeout", "--timeout"}, words[0])
}

// withoutSemicolon drops the semicolon that the habits of Jac and SQL put after a command.
func withoutSemicolon(line string) string {
	if rest, ended := strings.CutSuffix(strings.TrimRight(line, " \t"), ";"); ended && !strings.HasSuffix(rest, `\`) {
		return rest
	}
	return line
}

// startsJac reports whether a word that follows some words of a command's name makes the line Jac.
func startsJac(word string, after int) bool {
	if after > 1 {
		return word == "{"
	}
	return strings.Trim(word, "=+-*/%<>!") == "" && !slices.Contains([]string{"/", "-", "--"}, word)
}

func (s *Shell) runEntry(ctx context.Context, e entry) error {
	if strings.TrimSpace(e.text) == "?" {
		return s.service.Execute(ctx, []string{"help"})
	}
	if e.isJac {
		return s.runJac(ctx, e.text)
	}
	words, err := split(withoutSemicolon(e.text))
	if err != nil {
		return &session.UsageError{Message: err.Error()}
	}
	if len(words) == 0 {
		return nil
	}
	return s.service.Execute(ctx, words)
}

func (s *Shell) runJac(ctx context.Context, code string) error {
	words, _ := split(code)
	if len(words) > 1 && words[0] == "jsctl" {
		return s.service.Execute(ctx, words[1:]) // a line pasted from the manual
	}
	err := s.service.Execute(ctx, []string{"jac", "eval", "-code", code})
	if err == nil || endsLoop(err) || !looksLikeCommand(words, err) {
		return err
	}
	firsts := NextWords(s.service.Commands(), nil)
	switch first := words[0]; {
	case slices.Contains(firsts, first):
	case len(first) > 2 && source.Nearest(first, firsts) != "", strings.HasSuffix(first, ".jac"), session.OutOfScope(words) != nil:
		return s.service.Execute(ctx, words) // fails, and says what was meant
	case len(words) > 1:
		return fmt.Errorf("%w\n%q is not a command either; \"help\" lists them", err, first)
	}
	return err
}

// looksLikeCommand reports whether words that failed as Jac could be a mistyped command:
// a lone name, or two plain words in a row that do not parse.
func looksLikeCommand(words []string, failure error) bool {
	plain := func(word string) bool {
		name, rest := cutName(strings.TrimLeft(word, "-"))
		return name != "" && (rest == "" || rest == ".jac")
	}
	if len(words) < 2 {
		return len(words) == 1 && plain(words[0])
	}
	_, malformed := errors.AsType[*source.Error](failure)
	return malformed && plain(words[0]) && plain(words[1]) && !strings.HasSuffix(words[len(words)-1], ";") && !slices.ContainsFunc(words, isJacOperator)
}

func isJacOperator(word string) bool { return word == "{" || startsJac(word, 1) }
