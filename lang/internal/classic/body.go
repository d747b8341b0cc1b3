package classic

import (
	"strconv"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

type bodyKind uint8

const (
	walkerBody      bodyKind = iota
	nodeAbilityBody          // where references start from the owner
	abilityBody              // of an edge or a walker; also a graph's block or a type's defaults
	testBody
	defaultBody // a field's default, which is no function of here and visitor
	globalBody  // a global's first value, which has no owner either
	promptBody
)

// body is what the statements and names of one piece of code depend on.
type body struct {
	kind   bodyKind
	fields map[string]bool // those that the owner is known to have
	exit   *tree.Block     // what a skip leaves; nil if it returns
	inLoop bool
}

// The parameters of a body's function.
const (
	ownerParam   = "%self"
	hereParam    = "here"
	visitorParam = "visitor"
)

// within reads something as part of another body.
func (p *parser) within(b body, read func()) {
	outer := p.body
	p.body = &b
	read()
	p.body = outer
}

func function(at source.Span, name string, stmts []tree.Stmt) *tree.Func {
	f := &tree.Func{Span: at, Name: name, Body: stmts, Owner: ownerParam, Params: make([]tree.Param, 3)}
	f.Params[0].Name, f.Params[1].Name, f.Params[2].Name = ownerParam, hereParam, visitorParam
	return f
}

var fieldRules = &tree.AttrRules{Get: rt.Field, Set: rt.SetField}

func field(at source.Span, x tree.Expr, name string) *tree.Attr {
	return &tree.Attr{Span: at, X: x, Name: name, Rules: fieldRules}
}

var hereInAbilityRules = &tree.AttrRules{Get: rt.FieldOfHere, Set: rt.SetFieldOfHere}

// fieldOf lowers x.name. Release 1.4 took here in an ability for the owner, so that mistake is explained.
func (p *parser) fieldOf(at source.Span, x tree.Expr, name string) tree.Expr {
	f := field(at, x, name)
	if inAbility := p.body.kind != walkerBody && p.body.fields != nil; inAbility && isStanding(x) {
		f.Rules = hereInAbilityRules
	}
	return f
}

// variable lowers a bare name. The executor would find any field of the owner; naming the known ones is faster.
func (p *parser) variable(at source.Span, name string) tree.Expr {
	switch {
	case name == hereParam:
		return p.here(at)
	case name == visitorParam:
		return p.visitor(at)
	case p.body.fields[name]:
		return field(at, p.owner(at), name)
	}
	return tree.Variable(at, name)
}

func (p *parser) owner(at source.Span) tree.Expr {
	switch p.body.kind {
	case defaultBody:
		return tree.Variable(at, tree.FieldOwner)
	case globalBody:
		return tree.Constant(at, value.None)
	case promptBody:
		return p.here(at)
	}
	return tree.Variable(at, ownerParam)
}

func (p *parser) here(at source.Span) tree.Expr {
	return p.standing(at, hereParam, tree.SnippetHere, rt.Here)
}

func (p *parser) visitor(at source.Span) tree.Expr {
	return p.standing(at, visitorParam, tree.SnippetWalker, rt.Visitor)
}

// standing gives here or visitor: a parameter, a global at the prompt, or else what the running walk says.
func (p *parser) standing(at source.Span, param, atPrompt string, find value.BuiltinFunc) tree.Expr {
	switch p.body.kind {
	case defaultBody, globalBody:
		return tree.Invoke(at, param, find, p.owner(at))
	case promptBody:
		return &tree.Global{Span: at, Name: atPrompt}
	}
	return tree.Variable(at, param)
}

// origin gives the node that references start from.
func (p *parser) origin(at source.Span) tree.Expr {
	if p.body.kind == nodeAbilityBody {
		return p.owner(at)
	}
	return p.here(at)
}

// callBody calls the function of a graph or a type, which has no owner.
func (p *parser) callBody(at source.Span, fn tree.Expr) tree.Expr {
	return tree.CallOf(at, fn, tree.Constant(at, value.None), p.here(at), p.visitor(at))
}

// leave lowers a skip.
func (p *parser) leave(at source.Span) tree.Stmt {
	if p.body.exit != nil {
		return &tree.Leave{Span: at, Block: p.body.exit}
	}
	return &tree.Return{Span: at}
}

// temporary names a variable that no program can, and that no other part of this one uses.
func (r *reader) temporary() string {
	r.temporaries++
	return "%" + strconv.Itoa(r.temporaries)
}

// refusal is code that the grammar allows but that cannot work. The rest of the program may still be used.
func (r *reader) refusal(at source.Span, message string) tree.Expr {
	r.refusals = append(r.refusals, source.Errorf(at, "%s", message))
	return tree.Invoke(at, "refuse", func(*value.Thread, []value.Value) value.Value {
		value.Raise(value.RuntimeError, "%s", message)
		return value.Unset
	})
}
