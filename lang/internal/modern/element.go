package modern

import (
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// atElement reports whether markup starts here, as in <b>hello</b>.
func (p *parser) atElement() bool {
	return p.at("<") && (source.WordLength(p.rest()[1:]) > 0 || strings.HasPrefix(p.rest(), "<>"))
}

// element reads markup as the dictionary {"tag": ..., "props": ..., "children": ...}.
func (p *parser) element() tree.Expr {
	p.descend()
	defer p.ascend()
	open := p.next()
	at, name := p.span(open), p.markupName()
	tag := tree.Expr(tree.Text(at, name))
	if name == "" {
		tag = tree.Constant(at, value.None)
	} else if unicode.IsUpper(rune(name[0])) {
		owner, rest, _ := strings.Cut(name, ".")
		tag = tree.Variable(at, owner)
		for field := range strings.FieldsFuncSeq(rest, func(r rune) bool { return r == '.' }) {
			tag = &tree.Attr{Span: at, X: tag, Name: field}
		}
	}
	props, children := p.properties(), &tree.Display{Span: at, Of: tree.ListOf}
	if !p.skipText("/>") {
		children.Items = p.children(name)
	}
	return &tree.Dict{Span: p.since(open), Entries: []tree.DictEntry{
		{Key: tree.Text(at, "tag"), Value: tag}, {Key: tree.Text(at, "props"), Value: props}, {Key: tree.Text(at, "children"), Value: children},
	}}
}

// skipText takes text that comes next, whatever tokens it would make.
func (p *parser) skipText(text string) bool {
	found := strings.HasPrefix(p.rest(), text)
	if found {
		p.resume(p.tok.start + len(text))
	}
	return found
}

// markupName reads a name that may hold hyphens and dots, or gives "".
func (p *parser) markupName() string {
	rest := p.rest()
	size := source.WordLength(rest)
	for size > 0 && size < len(rest) && (rest[size] == '-' || rest[size] == '.') {
		size += 1 + source.WordLength(rest[size+1:])
	}
	p.skipText(rest[:size])
	return rest[:size]
}

func (p *parser) properties() tree.Expr {
	props := &tree.Dict{Span: p.span(p.tok)}
	for p.tok.isWord() || p.at("{") {
		if open := p.tok; p.accept("{") {
			if !p.accept("**") {
				p.expect("...", "and the properties to spread")
			}
			props.Entries = append(props.Entries, tree.DictEntry{Value: p.expression()})
			p.close(open, "}")
			continue
		}
		at := p.span(p.tok)
		entry := tree.DictEntry{Key: tree.Text(at, p.markupName()), Value: tree.Constant(at, value.True)}
		if p.tok.start == int(at.Start) {
			p.expected("the name of a property")
		}
		if p.accept("=") {
			entry.Value = p.propertyValue()
		}
		props.Entries = append(props.Entries, entry)
	}
	return props
}

func (p *parser) propertyValue() tree.Expr {
	open := p.tok
	if !p.accept("{") {
		return tree.Text(p.span(open), p.plainString())
	}
	x := p.expression()
	p.close(open, "}")
	return x
}

// children reads from the ">" of an opening tag to the end of the closing one.
func (p *parser) children(name string) (children []tree.Expr) {
	if !p.skipText(">") {
		p.expected(`">" to end the tag`)
	}
	for {
		start := p.last.end
		size := strings.IndexAny(p.file.Text[start:], "<{")
		if size < 0 {
			p.failAtEnd(p.span(p.last), "expected </%s>, but the text ends here", name)
		}
		for line := range strings.SplitSeq(p.file.Text[start:start+size], "\n") {
			if words := strings.TrimLeft(line, " \t"); words != "" {
				children = append(children, tree.Text(p.file.Span(start, start+size), words))
			}
		}
		switch p.resume(start + size); {
		case p.skipText("</" + name + ">"):
			return children
		case p.at("{"):
			children = append(children, p.propertyValue())
		case p.atElement():
			children = append(children, p.element())
		default:
			p.expected("</" + name + ">")
		}
	}
}
