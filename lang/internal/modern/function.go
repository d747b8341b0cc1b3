package modern

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// function is a def, an ability, a lambda or an impl. What its body says of
// self, here and visitor is settled once its owner is known, which for an
// impl is only when all the files of the module have been read.
type function struct {
	*tree.Func
	name token
	// outer is the function that it is declared in, if any.
	outer *function
	// variables is those that its body sets. It is nil until asked for.
	variables *scope
	// ability is set if it has a "with ... entry" or "with ... exit".
	ability *tree.Ability

	static, ofClass, hasBody, hasParams bool
	decorators                          []tree.Expr
	// wrapper names the temporary that holds an ability as its decorators leave it.
	wrapper string
	// model is what follows "by", in place of a body.
	model tree.Expr
	// resultSem is the 0.7 description of what it returns.
	resultSem string

	usesHere source.Span
	origins  []*tree.Name // of the references that name no start
	others   []*tree.Name // tested by "-> T { }"
	selves   []*tree.Name // given to super
	skips    []*tree.Return
}

// within reads the inside of f. A member's own context replaces that of the code around it.
func (p *parser) within(f *function, isMember bool, read func()) {
	outer, member, outerJumps := p.function, p.member, p.jumps
	if p.function, p.jumps = f, (jumps{}); isMember {
		p.member = f
	}
	read()
	p.function, p.member, p.jumps = outer, member, outerJumps
}

// callable reads a def or an ability, from its keyword on.
func (p *parser) callable(h heading) *function {
	keyword := p.next()
	p.accessTag()
	f := &function{Func: &tree.Func{Doc: h.doc, Sem: p.description()}, name: keyword, outer: p.function, static: h.static, decorators: h.decorators}
	if keyword.text == "def" || !p.at("with") {
		f.name = p.name("the name of a function")
		if f.Name = f.name.name(); h.isMember {
			f.Name = memberName(f.name)
		}
		p.typeParameters()
	}
	if keyword.text == "def" && p.at("with") {
		p.report(p.span(keyword), `an ability that fires in a walk is declared with "can", not "def"`)
	}
	if p.at("with") {
		p.eventClause(f)
	} else if p.signature(f); keyword.text == "can" {
		p.saw(Paper, p.span(keyword), `"can" with no "with" clause`)
	} else {
		p.saw(Modern, p.span(keyword), `"def"`)
	}
	if f.hasParams && p.at("with") {
		p.fail(p.span(p.tok), `an ability takes no parameters: write "can %s with ...", and keep what it needs in a field`, f.name.name())
	}
	f.Span = p.since(keyword)
	f.Abstract = p.accept("abs") || p.accept("abst")
	if f.Abstract || !p.accept(";") {
		p.body(f, h.isMember)
	}
	p.functions = append(p.functions, f)
	return f
}

func (p *parser) body(f *function, isMember bool) {
	f.hasBody = true
	p.within(f, isMember, func() {
		switch {
		case f.Abstract && !p.at("{"):
			f.hasBody = false
			p.semicolon()
		case p.accept("by"):
			f.model = p.expression()
			p.semicolon()
		case f.ability != nil:
			f.Body = p.block("to start the body of " + cmp.Or(f.Name, "the ability"))
		default:
			f.Body = p.functionBody("to start the body of " + f.name.name())
		}
	})
	if len(f.Body) > 0 && f.Doc == "" {
		f.Doc = leadingString(f.Body[0])
	}
}

func leadingString(s tree.Stmt) string {
	if s, ok := s.(*tree.Do); ok {
		if k, ok := s.X.(*tree.Const); ok && k.Value.IsStr() {
			return k.Value.Str()
		}
	}
	return ""
}

// eventClause reads "with T entry".
func (p *parser) eventClause(f *function) {
	p.next()
	f.ability = &tree.Ability{Name: f.Name, Func: f.Func}
	if !p.at("entry", "exit") {
		f.ability.Trigger = typeExpression(p.expression())
	}
	if p.accept("exit") {
		f.ability.Event = value.OnExit
	} else if !p.accept("entry") {
		p.expected(`"entry" or "exit"`)
	}
	if p.accept("->") {
		p.describedType()
	}
}

// signature reads "(parameters) -> type", of which either part may be missing.
func (p *parser) signature(f *function) {
	if open := p.tok; p.accept("(") {
		list := parameters{function: f, described: true}
		p.list(open, ")", func() { p.parameter(&list) })
		f.hasParams = true
	}
	if p.at(":") && p.peek().isWord() && p.after(p.peek()).text == "{" {
		p.fail(p.span(p.tok), `the type of the result follows "->", as in: def f() -> int { }`)
	}
	if p.accept("->") {
		f.Returns, f.resultSem = p.describedType()
	}
}

// parameters is a list that is being read.
type parameters struct {
	*function
	described   bool // a type may have a 0.7 description before it
	ofLambda    bool // a type may be left out
	untyped     bool // none has a type, so a colon ends the list
	keywordOnly bool
	defaulted   bool
}

func (p *parser) parameter(list *parameters) {
	param := tree.Param{Param: value.Param{Kind: value.Ordinary}}
	switch {
	case p.accept("/"):
		for i := range list.Params {
			list.Params[i].Kind = min(list.Params[i].Kind, value.PositionalOnly)
		}
		return
	case p.accept("**"):
		param.Kind = value.RestKeyword
	case p.accept("*"):
		if list.keywordOnly, param.Kind = true, value.RestPositional; p.at(",") {
			return
		}
	case list.keywordOnly:
		param.Kind = value.KeywordOnly
	}
	name := p.name("a parameter")
	param.Name = name.name()
	switch {
	case list.untyped:
	case !p.accept(":"):
		if !list.ofLambda && name.text != "self" && name.text != "cls" {
			p.report(p.span(name), "the parameter %q needs a type, as in %s: int", param.Name, param.Name)
		}
	case list.described:
		param.Annotation, param.Sem = p.describedType()
	default:
		param.Annotation = p.typeText()
	}
	if p.accept("=") {
		param.Default = p.expression()
	}
	p.addParameter(list, param, p.span(name))
}

// mostParameters keeps the searches among a function's parameters short.
const mostParameters = 1000

func (p *parser) addParameter(list *parameters, param tree.Param, at source.Span) {
	last := tree.Param{}
	if n := len(list.Params); n == mostParameters {
		p.fail(at, "a function can have at most %d parameters", mostParameters)
	} else if n > 0 {
		last = list.Params[n-1]
	}
	switch rest := param.Kind == value.RestPositional || param.Kind == value.RestKeyword; {
	case slices.ContainsFunc(list.Params, func(other tree.Param) bool { return other.Name == param.Name }):
		p.report(at, "there are two parameters named %q", param.Name)
	case last.Kind > param.Kind || rest && last.Kind == param.Kind:
		p.report(at, "the parameter %q cannot follow %q", param.Name, last.Name)
	case rest && param.Default != nil:
		p.report(at, "the parameter %q cannot have a default", param.Name)
	case param.Kind == value.Ordinary && list.defaulted && param.Default == nil:
		p.report(at, "the parameter %q needs a default, since one before it has one", param.Name)
	}
	list.Params, list.defaulted = append(list.Params, param), list.defaulted || param.Default != nil
}

// typeText reads a type, which is never evaluated.
func (p *parser) typeText() string {
	first := p.tok
	if !first.startsOperand() && !p.at("(", "[", "...", "*") || p.at("{") {
		p.expected("a type")
	}
	p.binary(pipeLevel)
	return p.since(first).Text()
}

// describedType reads a type, with the string that may describe it in 0.7.
func (p *parser) describedType() (annotation, sem string) {
	if p.tok.kind == quoted && p.peek().text == ":" {
		sem = p.description()
		p.next()
	}
	return p.typeText(), sem
}

// description reads the string that may describe a declaration in 0.7.
func (p *parser) description() string {
	if p.tok.kind != quoted {
		return ""
	}
	p.saw(Paper, p.span(p.tok), "a describing string")
	return p.plainString()
}

// lambda reads "lambda x: int : x + 1", "lambda (x: int) { ... }" or the 0.7 "with x: int can x + 1".
func (p *parser) lambda() tree.Expr {
	keyword, separator := p.next(), ":"
	f := &function{Func: &tree.Func{Name: "<lambda>"}, outer: p.function}
	if keyword.text == "with" {
		separator = "can"
		p.saw(Paper, p.span(keyword), `"with ... can"`)
	} else {
		p.saw(Modern, p.span(keyword), `"lambda"`)
	}
	if open := p.tok; p.accept("(") {
		list := parameters{function: f, ofLambda: true}
		p.list(open, ")", func() { p.parameter(&list) })
	} else if !p.at(separator, "{", "->") {
		list := parameters{function: f, ofLambda: true, untyped: separator == ":" && !p.atTypedLambda()}
		for more := true; more; more = p.accept(",") {
			p.parameter(&list)
		}
	}
	if p.accept("->") {
		f.Returns = p.typeText()
	}
	p.within(f, false, func() { f.Body = p.lambdaBody(separator) })
	f.Span = p.since(keyword)
	return f.Func
}

func (p *parser) lambdaBody(separator string) []tree.Stmt {
	if p.at("{") {
		defer p.bracketed()()
		body := p.functionBody("")
		if result := asResult(body); result != nil {
			return result
		}
		return body
	}
	if !p.accept(separator) {
		p.expected(fmt.Sprintf("%q and the lambda's result, as in lambda x: int : x + 1", separator))
	}
	x := p.expression()
	return []tree.Stmt{&tree.Return{Span: x.At(), X: x}}
}

// decorated applies decorators to x, the last first.
func decorated(x tree.Expr, decorators []tree.Expr) tree.Expr {
	for _, decorator := range slices.Backward(decorators) {
		x = tree.CallOf(decorator.At(), decorator, x)
	}
	return x
}

func (f *function) hasDecorator(name string) bool {
	return slices.ContainsFunc(f.decorators, func(d tree.Expr) bool { return d.At().Text() == name })
}
