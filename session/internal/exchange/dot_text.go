package exchange

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/source"
)

// longestChain bounds the edges of one statement, which the parser follows by recursion.
const longestChain = 1_000_000

// dotTokens splits DOT roughly, giving each token's offset. It leaves out white space and comments.
func dotTokens(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for pos := 0; pos < len(text); {
			size, counts := dotToken(text[pos:])
			if counts && !yield(pos, text[pos:pos+size]) {
				return
			}
			pos += size
		}
	}
}

func dotToken(rest string) (size int, counts bool) {
	through := func(end string) int {
		before, _, _ := strings.Cut(rest[1:], end)
		return min(1+len(before)+len(end), len(rest))
	}
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isSpace(r):
		return size, false
	case r == '#' || strings.HasPrefix(rest, "//"):
		return through("\n"), false
	case strings.HasPrefix(rest, "/*"):
		return through("*/"), false
	case strings.HasPrefix(rest, "->") || strings.HasPrefix(rest, "--"):
		return 2, true
	case r == '"':
		for size < len(rest) && rest[size] != '"' {
			if rest[size] == '\\' {
				size++
			}
			size++
		}
		return min(size+1, len(rest)), true
	case r == '<':
		for open := 1; size < len(rest) && open > 0; size++ {
			open += strings.Count(rest[size:size+1], "<") - strings.Count(rest[size:size+1], ">")
		}
	case !endsWord(r) || r == '-' || r == '.':
		end := strings.IndexFunc(rest[size:], func(r rune) bool { return endsWord(r) && r != '.' })
		if end < 0 {
			return len(rest), true
		}
		size += end
	}
	return size, true
}

func looksLikeDOT(text string) bool {
	count := 0
	for _, token := range dotTokens(text) {
		if count++; count == 1 {
			if first := strings.ToLower(token); first != "strict" && first != "digraph" && first != "graph" {
				return false
			}
		}
		if token == "{" || count == 4 {
			return token == "{"
		}
	}
	return false
}

// prepareDOT refuses what would exhaust the parser's stack, and mends what the
// parser would refuse: odd spaces, comments, and Jac's attributes node= and edge=.
// Lines keep their numbers.
func (r *reader) prepareDOT() ([]byte, error) {
	text := r.file.Text
	prepared := make([]byte, 0, len(text)+1)
	chains := []int{0} // the length of the chain of edges at each depth
	previous, end, links := "", 0, 0
	for pos, token := range dotTokens(text) {
		if token == "=" && (previous == "node" || previous == "edge") {
			prepared = strconv.AppendQuote(prepared[:len(prepared)-len(previous)], previous)
		}
		for _, skipped := range text[end:pos] {
			if skipped != '\n' {
				skipped = ' '
			}
			prepared = append(prepared, byte(skipped))
		}
		prepared = append(prepared, token...)
		last := len(chains) - 1
		switch initial, _ := utf8.DecodeRuneInString(token); {
		case source.IsLookalike(initial):
			return nil, source.Errorf(r.file.Span(pos, pos+len(token)), "%s", source.Unexpected(initial))
		case token == "{":
			chains = append(chains, 0)
		case token == "}" && last > 0:
			links, chains = links-chains[last], chains[:last]
		case token == "->" || token == "--":
			links, chains[last] = links+1, chains[last]+1
		case token == ";" || token == "[" || isOperand(token) && (isOperand(previous) || previous == "}"):
			links, chains[last] = links-chains[last], 0
		}
		if len(chains) > deepest || links > longestChain {
			return nil, source.Errorf(r.file.Span(pos, pos), "subgraphs may lie %d deep, and one statement may have %d edges", deepest, longestChain)
		}
		previous, end = token, pos+len(token)
	}
	return prepared, nil
}

// isOperand reports whether a token is a name. Two in a row belong to different statements.
func isOperand(token string) bool {
	initial, _ := utf8.DecodeRuneInString(token)
	return token != "" && (initial == '"' || !endsWord(initial)) && !strings.EqualFold(token, "subgraph")
}

// unquoteDOT gives the text of a DOT name or value.
func unquoteDOT(id string) string {
	switch {
	case len(id) < 2:
	case id[0] == '"' && strings.Contains(id, `\`):
		parts := strings.Split(id[1:len(id)-1], `\\`)
		for i, part := range parts {
			parts[i] = strings.ReplaceAll(part, `\"`, `"`)
		}
		return strings.Join(parts, `\`)
	case id[0] == '"' || id[0] == '<':
		return id[1 : len(id)-1]
	}
	return id
}
