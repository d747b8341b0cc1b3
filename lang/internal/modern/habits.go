package modern

import (
	"fmt"
	"strings"

	"github.com/jsctl/jsctl/lang/source"
)

// What people write from habit of another language, or from a half memory of this one. None of it
// is looked for until the parser has failed, so each word is still free to be a name.

// refuseHabit fails with Jac's spelling, if what the parser is stuck at is one of these.
func (p *parser) refuseHabit() {
	at := p.marksAround()
	if advice := adviceOnMarks(at.Text()); advice != "" {
		p.fail(at, "%q is not Jac; %s", at.Text(), advice)
	}
	if advice := p.adviceOnWord(p.last); advice != "" && p.tok.startsOperand() && !p.onNewLine() {
		p.fail(p.span(p.last), "%s", advice)
	}
	if advice := p.adviceOnWord(p.tok); advice != "" && p.peek().isName() {
		p.fail(p.span(p.tok), "%s", advice)
	}
}

// marksAround gives the run of operator characters that the current token is in, or directly after.
func (p *parser) marksAround() source.Span {
	const marks = "+-*/<>=!:"
	text := p.file.Text
	return p.file.Span(len(strings.TrimRight(text[:p.tok.start], marks)), len(text)-len(strings.TrimLeft(p.rest(), marks)))
}

func adviceOnMarks(marks string) string {
	switch marks {
	case "!":
		return `write "not"`
	case "++", "--":
		return "write x " + marks[:1] + "= 1"
	case "===", "!==":
		return `write "` + marks[:2] + `"`
	case "=>":
		return "a function is written lambda x: int : x + 1"
	case "/*", "/**":
		return `a comment starts with "#", or stands between "#*" and "*#"`
	case "+>", "++>:", ":++>", "<++:":
		return "nodes are connected with a ++> b, or by a type of edge with a +>:E:+> b"
	case "-->:", ":-->", "<--:", ":<--":
		return "a type of edge is followed with [a ->:E:->], or backwards with [a <-:E:<-]"
	}
	return ""
}

func (p *parser) adviceOnWord(t token) string {
	switch t.text {
	case "new":
		return `an object is made by calling its type, with no "new"`
	case "extends", "implements":
		return "bases go in brackets, as in: obj Dog(Animal) { }"
	case "instanceof":
		return "a type is tested with isinstance(x, T)"
	}
	if t == p.started {
		return adviceOnOpening(t.text)
	}
	return ""
}

func adviceOnOpening(word string) string {
	switch word {
	case "function", "func", "fn":
		return `a function is declared with "def"`
	case "var", "const", "int", "float", "str", "bool":
		return `a variable is written x = 1 or x: int = 1, after "has" for a field and after "glob" at the top of a file`
	case "throw":
		return `"throw" is written "raise"`
	case "do":
		return `there is no "do"; write while True { ... } with a "break"`
	case "print":
		return "print is a function: write print(...)"
	}
	return ""
}

// atClauseOf reports whether a clause starts here with its keyword, or with another language's word for it, which is an error.
func (p *parser) atClauseOf(keyword string, others ...string) bool {
	if p.at(others...) && p.opensBlock() {
		p.report(p.span(p.tok), "%q is written %q", p.tok.text, keyword)
		return true
	}
	return p.at(keyword)
}

// opensBlock reports whether the current word, which might be a variable, leads to a block on the same line.
func (p *parser) opensBlock() bool {
	head, _, found := strings.Cut(p.rest()[:lineLength(p.rest())], "{")
	return found && !strings.ContainsAny(head, `;"'`) && p.atKeyword() && (p.peek().startsOperand() || p.peek().text == "(")
}

// noteOutdent remembers the first block whose "}", the current token, is indented less than the statement that opened it.
// If a "}" turns out to be missing, it is most likely that block's.
func (p *parser) noteOutdent(statement, open token) {
	if p.outdented.text == "" && p.at("}") && p.onNewLine() && p.indentation(p.tok) < p.indentation(statement) {
		p.outdented = open
	}
}

func (p *parser) indentation(t token) int {
	line := p.file.Text[strings.LastIndexByte(p.file.Text[:t.start], '\n')+1:]
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

// unclosed names the block that noteOutdent found.
func (p *parser) unclosed() string {
	line, _ := p.span(p.outdented).Position()
	return fmt.Sprintf(`the "{" of line %d (going by the indentation)`, line)
}
