package modern

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// parser reads one file into a unit.
type parser struct {
	*unit
	file   *source.File
	tok    token
	last   token // the one before
	braces int   // how many are open
	// started is the first token of the statement being read. For outdented, see noteOutdent.
	started, outdented token
	depth              int
	errors             source.Errors
	// abandoned says that the rest of the text was skipped, so later errors would be false.
	abandoned bool

	atPrompt bool
	// atEval is set for the argument of eval, which people write with Python's order for "**".
	atEval bool
	// inField is set at the top of an f-string's field, where any colon starts the format.
	inField bool
	// function is the innermost one being read, and member the one that stands directly in an archetype or an impl.
	function, member *function
	jumps            jumps
	// keyworded holds the tuples written with keywords, which a pipe passes as such.
	keyworded map[tree.Expr][]tree.Arg
}

// bailout is the panic that abandons the statement or declaration being read.
type bailout struct{}

func newParser(u *unit, file *source.File) *parser {
	return &parser{unit: u, file: file, tok: scan(file.Text, 0)}
}

func (p *parser) next() token {
	switch p.tok.text {
	case "{":
		p.braces++
	case "}":
		p.braces--
	}
	p.last, p.tok = p.tok, scan(p.file.Text, p.tok.end)
	return p.last
}

// resume goes on at an offset, after text that was not read as tokens.
func (p *parser) resume(at int) {
	p.last, p.tok = token{kind: quoted, start: max(0, at-1), end: at}, scan(p.file.Text, at)
}

func (p *parser) after(t token) token { return scan(p.file.Text, t.end) }

func (p *parser) peek() token { return p.after(p.tok) }

// rest is the text from the current token on.
func (p *parser) rest() string { return p.file.Text[p.tok.start:] }

func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.tok.text) }

func (p *parser) accept(text string) bool {
	if p.tok.text != text {
		return false
	}
	p.next()
	return true
}

// expect takes a token that must come. Where says what it is for, as in "after the condition".
func (p *parser) expect(text, where string) {
	if !p.accept(text) {
		p.expected(strings.TrimSpace(strconv.Quote(text) + " " + where))
	}
}

// close takes the bracket that matches open.
func (p *parser) close(open token, text string) {
	if p.accept(text) {
		return
	}
	if text == "}" && p.tok.kind == endOfText && p.outdented.text != "" {
		p.expected(`"}" to close ` + p.unclosed())
	}
	line, _ := p.span(open).Position()
	if here, _ := p.span(p.tok).Position(); here == line {
		p.expected(fmt.Sprintf("%q to close the %q", text, open.text))
	}
	p.expected(fmt.Sprintf("%q to close the %q of line %d", text, open.text, line))
}

// list reads items between commas, up to and including the bracket that matches open.
func (p *parser) list(open token, closing string, item func()) {
	for !p.at(closing) && p.tok.kind != endOfText {
		if item(); !p.accept(",") {
			break
		}
	}
	if p.tok.startsOperand() && !p.at("{") && !p.onNewLine() {
		p.expected(fmt.Sprintf(`"," or %q`, closing))
	}
	p.close(open, closing)
}

func (p *parser) onNewLine() bool {
	return strings.Contains(p.file.Text[p.last.end:p.tok.start], "\n")
}

// semicolon ends a statement. If it is missing at the end of a line, reading goes on as if it were there.
func (p *parser) semicolon() {
	switch ended := p.tok.kind == endOfText; {
	case p.accept(";"), ended && p.atPrompt:
	case !ended && p.tok.kind != unreadable && (p.at("}") || p.onNewLine()):
		p.report(p.file.Span(p.last.end, p.last.end), `expected ";" at the end of the statement`)
	case isArrow(p.tok), p.at("->"):
		p.fail(p.span(p.tok), "nodes are connected with a ++> b, and an edge reference goes in square brackets: [a -->]")
	case p.at(","):
		p.expected(`";" (a tuple needs brackets: (a, b))`)
	default:
		p.expected(`";"`)
	}
}

// name takes a word that is not reserved. What says what it would name.
func (p *parser) name(what string) token {
	if p.tok.kind == word && isReserved(p.tok.text) {
		p.fail(p.span(p.tok), "%q is a keyword; to use it as %s, write <>%s", p.tok.text, what, p.tok.text)
	}
	return p.anyWord(what)
}

// anyWord takes a word where not even a reserved one could be mistaken.
func (p *parser) anyWord(what string) token {
	if !p.tok.isWord() {
		p.expected(what)
	}
	return p.next()
}

func (p *parser) span(t token) source.Span { return p.file.Span(t.start, t.end) }

// since gives the span from first to the last token taken.
func (p *parser) since(first token) source.Span {
	return p.file.Span(first.start, max(first.start, p.last.end))
}

// report notes an error that reading can go on from.
func (p *parser) report(at source.Span, format string, args ...any) {
	if n := len(p.errors); n == 0 || n < tree.MostErrors && !p.abandoned && p.errors[n-1].Start != at.Start {
		p.errors = append(p.errors, source.Errorf(at, format, args...))
	}
}

func (p *parser) fail(at source.Span, format string, args ...any) {
	p.report(at, format, args...)
	panic(bailout{})
}

// failAtEnd is fail where the text runs out, so that there is nothing to go on with.
func (p *parser) failAtEnd(at source.Span, format string, args ...any) {
	p.report(at, format, args...)
	p.giveUp()
	panic(bailout{})
}

func (p *parser) expected(what string) {
	p.refuseHabit()
	at := p.span(p.tok)
	switch {
	case p.tok.kind == endOfText && p.atPrompt:
		p.failAtEnd(at, "expected %s, but the text ends here", what)
	case p.tok.kind == endOfText:
		p.failAtEnd(p.file.Span(p.last.end, p.last.end), "expected %s, but the file ends here", what)
	case p.tok.kind == unreadable && strings.Contains(p.tok.problem, "never closed"):
		p.failAtEnd(at, "%s", p.tok.problem)
	case p.tok.kind == unreadable:
		p.fail(at, "%s", p.tok.problem)
	case p.tok.kind == quoted:
		p.fail(at, "expected %s, found a string", what)
	case p.at("//"):
		p.fail(at, `expected %s, found "//" (a comment starts with "#")`, what)
	}
	p.fail(at, "expected %s, found %.40q", what, p.tok.text)
}

// descend bounds the parser's recursion; pair it with ascend.
func (p *parser) descend() {
	if p.depth++; p.depth > p.program.files.Nesting {
		p.report(p.span(p.tok), "%s", value.CodeTooDeep(p.program.files.Nesting))
		p.giveUp()
		panic(bailout{})
	}
}

func (p *parser) ascend() { p.depth-- }

// giveUp moves to the end of the text, where every loop of the parser stops.
func (p *parser) giveUp() {
	p.resume(len(p.file.Text))
	p.abandoned = true
}

// attempt reads one statement or declaration. After an error it skips the rest
// of that, so the errors in those that follow are found too.
func (p *parser) attempt(read func()) {
	before := *p
	p.started = p.tok
	defer func() {
		p.started = before.started
		raised := recover()
		if raised == nil {
			return
		}
		if _, ours := raised.(bailout); !ours {
			panic(raised)
		}
		p.depth, p.inField, p.function, p.member, p.jumps = before.depth, before.inField, before.function, before.member, before.jumps
		if len(p.errors) >= tree.MostErrors {
			p.giveUp()
		}
		if p.skipStatement(before.braces); p.tok.start == before.tok.start {
			p.next()
		}
	}()
	read()
}

func (p *parser) skipStatement(braces int) {
	for p.tok.kind != endOfText && (p.braces > braces || !p.at("}")) {
		skipped := p.next().text
		if p.braces <= braces && (skipped == ";" || skipped == "}" && (p.tok.isWord() || p.onNewLine()) && !p.at("elif", "else", "except", "finally")) {
			return
		}
	}
	if p.tok.kind == endOfText {
		p.giveUp() // the braces that are left open follow from the error
	}
}

// braced reads "{ item... }".
func (p *parser) braced(where string, item func()) {
	open := p.tok
	if p.at(":") {
		p.expected(`"{" ` + where + " (a block goes in braces, with no colon)")
	}
	p.expect("{", where)
	p.descend()
	for !p.at("}") && p.tok.kind != endOfText {
		p.attempt(item)
	}
	p.ascend()
	p.noteOutdent(p.started, open)
	p.close(open, "}")
}
