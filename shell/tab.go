package shell

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/session"
)

// tabKey is completion as the line editor wants it.
type tabKey struct {
	ctx   context.Context
	shell *Shell
}

// Do gives the texts that could be inserted at the cursor, and the length of the word that they finish.
func (t tabKey) Do(line []rune, cursor int) (endings [][]rune, length int) {
	texts, typed := t.shell.endings(t.ctx, string(line[:cursor]))
	slices.Sort(texts)
	for _, text := range slices.Compact(texts) {
		endings = append(endings, []rune(text))
	}
	return endings, utf8.RuneCountInString(typed)
}

func (s *Shell) endings(ctx context.Context, line string) (endings []string, typed string) {
	switch {
	case s.console.asking && s.debugging == nil:
		return nil, "" // a program is reading its input
	case strings.TrimSpace(line) == "" && (line != "" || s.continuing):
		return []string{indentation}, ""
	case s.debugging != nil || s.continuing:
		return s.jacEndings(ctx, line)
	}
	var words wordScanner
	if words.scan(line); len(words.words) == 0 {
		// The first word may be either, and commands come first.
		if endings, typed = s.commandEndings(ctx, line, &words); len(endings) > 0 {
			return endings, typed
		}
	} else if !s.isJac(line) {
		return s.commandEndings(ctx, line, &words)
	}
	return s.jacEndings(ctx, line)
}

func (s *Shell) commandEndings(ctx context.Context, line string, words *wordScanner) (endings []string, typed string) {
	partial := string(words.word)
	for _, c := range s.Complete(ctx, words.words, partial) {
		rest, quote, opening := c.Text[len(partial):], words.quote, ""
		if !words.inWord && strings.HasPrefix(rest, "{") {
			quote, opening = '\'', "'"
		}
		ending := opening + escape(rest, quote)
		if !c.Open {
			ending += strings.Trim(string(quote), "\x00") + " "
		}
		endings = append(endings, ending)
	}
	return endings, line[strings.LastIndexAny(line, " /")+1:]
}

// jacEndings finishes the name at the end of line, which may be qualified as in "here.wei" and "node::it".
func (s *Shell) jacEndings(ctx context.Context, line string) (endings []string, typed string) {
	start := len(line)
	for start > 0 && (isNameByte(line[start-1]) || line[start-1] == '.' || line[start-1] == ':' && strings.Contains(line[max(start-2, 0):min(start+1, len(line))], "::")) {
		start--
	}
	if typed = line[start:]; typed == "" {
		return nil, ""
	}
	for _, name := range s.jacNames(ctx, typed, start == 0) {
		if ending, ok := strings.CutPrefix(name, typed); ok && harmless(ending) == ending {
			endings = append(endings, ending)
		}
	}
	return endings, typed
}

func (s *Shell) jacNames(ctx context.Context, prefix string, startsLine bool) []string {
	if s.debugging != nil {
		var names []string
		for _, command := range debugCommands() {
			if startsLine && strings.HasPrefix(command.name, prefix) {
				names = append(names, command.name)
			}
		}
		if names == nil { // as at the shell's prompt, commands come first
			return s.debugging.Names(prefix)
		}
		return names
	}
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	var here session.Place
	if steps := s.trail.steps; len(steps) > 0 {
		here = steps[len(steps)-1]
	}
	return s.texts(ctx, "jac names", "prefix", prefix, "nd", here.JID)
}
