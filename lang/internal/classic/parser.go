package classic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// parser reads one file.
type parser struct {
	*reader
	file   *source.File
	tokens []token
	pos    int // of the current token
	depth  int
	body   *body // the one being read
	// attempted is where the innermost statement or definition starts.
	attempted int
	// abandoned says that the rest of the text was skipped, so later errors would be false.
	abandoned bool

	// oneLink is the position of a reference that must stop after its first link; see parser.expressionStatement.
	oneLink int

	atPrompt bool
	result   tree.Expr // at the prompt, a last expression with no semicolon
}

// bailout is the panic that abandons the statement or definition being read.
type bailout struct{}

func (r *reader) newParser(file *source.File) *parser {
	p := &parser{reader: r, file: file, tokens: scan(file.Text), oneLink: -1}
	r.survey(p.tokens)
	return p
}

// tokenAt gives the token at a position, or the end of the text.
func (p *parser) tokenAt(pos int) token { return p.tokens[min(pos, len(p.tokens)-1)] }

func (p *parser) tok() token { return p.tokens[p.pos] }

func (p *parser) peek(ahead int) token { return p.tokenAt(p.pos + ahead) }

func (p *parser) atEnd() bool { return p.tok().kind == endOfText }

func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.tok().text) }

func (p *parser) next() token {
	t := p.tok()
	if t.kind != endOfText {
		p.pos++
	}
	return t
}

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.pos++
	}
	return found
}

// skip gives the position after the token at pos, or after its closing bracket if it has one.
func (p *parser) skip(pos int) int { return max(pos, int(p.tokenAt(pos).match)) + 1 }

// expect takes a token that must come. Where says what it is for, as in "after the condition".
func (p *parser) expect(text, where string) {
	if !p.accept(text) {
		p.expected(strings.TrimSpace(fmt.Sprintf("%q %s", text, where)))
	}
}

// close takes the bracket that matches the one at open.
func (p *parser) close(open int) {
	opener := p.tokens[open]
	if closer := closerOf(opener.text); !p.accept(closer) {
		line, _ := p.span(opener).Position()
		p.expected(fmt.Sprintf("%q to close the %q of line %d", closer, opener.text, line))
	}
}

// commaList reads one or more items between commas.
func (p *parser) commaList(item func()) {
	for item(); p.accept(","); {
		item()
	}
}

// bracketed reads the current bracket, any items between commas, and the bracket that closes it.
func (p *parser) bracketed(item func()) {
	open := p.pos
	if closer := closerOf(p.next().text); !p.at(closer) {
		p.commaList(item)
	}
	p.close(open)
}

// braced reads "{ item... }".
func (p *parser) braced(where string, item func()) {
	open := p.pos
	p.expect("{", where)
	p.descend()
	for !p.at("}") && !p.atEnd() {
		p.attempt(item)
	}
	p.depth--
	p.close(open)
}

// upTo reads an expression that ends before the token at end, which could otherwise continue it.
func (p *parser) upTo(end int, what string) tree.Expr {
	hidden := p.tokens[end]
	p.tokens[end].kind, p.tokens[end].text = fence, ""
	defer func() { p.tokens[end] = hidden }()
	x := p.expression()
	if p.pos != end {
		p.expected(what)
	}
	return x
}

// semicolon ends a statement. If it is missing at the end of a line, reading goes on as if it were there.
func (p *parser) semicolon() {
	if p.accept(";") || p.atEnd() && p.atPrompt {
		return
	}
	end := int(p.tokens[p.pos-1].end)
	onNewLine := strings.Contains(p.file.Text[end:p.tok().start], "\n")
	if p.atEnd() || p.tok().kind == unreadable || !onNewLine && !p.at("}") {
		p.expected(`";"`)
	}
	p.report(p.file.Span(end, end), `expected ";" at the end of the statement`)
}

// name takes a word that is not reserved. What says what it would name.
func (p *parser) name(what string) string {
	if t := p.tok(); t.kind == keyword {
		p.fail(p.span(t), "%q is a keyword, so it cannot be %s", t.text, what)
	}
	return p.word(what)
}

// word takes a word where not even a reserved one could be mistaken.
func (p *parser) word(what string) string {
	if !p.tok().isWord() {
		p.expected(what)
	}
	return p.next().text
}

func (p *parser) span(t token) source.Span { return p.file.Span(int(t.start), int(t.end)) }

// since gives the span from the token at first to the last one taken.
func (p *parser) since(first int) source.Span {
	return p.span(p.tokens[first]).To(p.span(p.tokens[max(first, p.pos-1)]))
}

// report notes an error that reading can go on from.
func (p *parser) report(at source.Span, format string, args ...any) {
	repeated := slices.ContainsFunc(p.errors, func(e *source.Error) bool { return e.File == at.File && e.Start == at.Start })
	if !repeated && !p.abandoned && len(p.errors) < tree.MostErrors {
		p.errors = append(p.errors, source.Errorf(at, format, args...))
	}
}

func (p *parser) fail(at source.Span, format string, args ...any) {
	p.report(at, format, args...)
	panic(bailout{})
}

func (p *parser) expected(what string) {
	t := p.tok()
	switch at := p.span(t); t.kind {
	case endOfText:
		end := int(p.tokens[max(0, p.pos-1)].end)
		p.report(p.file.Span(end, end), "expected %s, but the text ends here", what)
		p.giveUp()
	case unreadable:
		at.End = at.Start + int32(len(firstLine(t.text)))
		p.report(at, "%s", t.problem())
	case quoted:
		p.report(at, "expected %s, found a string%s", what, p.advice())
	default:
		p.report(at, "expected %s, found %.40q%s", what, at.Text(), p.advice())
	}
	panic(bailout{})
}

// descend bounds the parser's recursion. The caller takes one from the depth when it is done.
func (p *parser) descend() {
	if p.depth++; p.depth > p.files.Nesting {
		p.report(p.span(p.tok()), "%s", value.CodeTooDeep(p.files.Nesting))
		p.giveUp()
		panic(bailout{})
	}
}

// giveUp moves to the end of the text, where every loop of the parser stops.
func (p *parser) giveUp() { p.pos, p.abandoned = len(p.tokens)-1, true }

// attempt reads one statement or definition. After an error it skips the rest
// of that, so the errors in those that follow are found too.
func (p *parser) attempt(read func()) {
	first, outer, depth, body := p.pos, p.attempted, p.depth, p.body
	p.attempted = first
	defer func() {
		p.attempted = outer
		switch raised := recover(); raised.(type) {
		case nil:
		case bailout:
			p.depth, p.body = depth, body
			if p.pos = p.afterStatement(first); p.atEnd() || len(p.errors) >= tree.MostErrors {
				p.giveUp() // the braces that are left open follow from the error
			}
		default:
			panic(raised)
		}
	}()
	read()
}

// afterStatement finds the end of the statement that starts at first and has an error at the current token.
func (p *parser) afterStatement(first int) int {
	for pos := first; ; {
		t := p.tokenAt(pos)
		switch {
		case t.kind == endOfText, t.text == "{" && t.match == 0:
			return len(p.tokens) - 1
		case t.text == "}" && pos > first:
			return max(pos, p.pos)
		}
		pos = p.skip(pos)
		following := p.tokenAt(pos)
		if ends := t.text == ";" || t.text == "{" && following.isWord(); ends && pos > p.pos && following.text != "elif" && following.text != "else" {
			return pos
		}
	}
}
