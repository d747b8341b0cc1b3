package tree

// Children calls visit on each direct part of n, in the order of the source.
// It does not enter an imported module.
func Children(n Node, visit func(Node)) {
	c := children(visit)
	if e, ok := n.(Expr); ok {
		c.ofExpr(e)
	} else {
		c.ofStmt(n.(Stmt))
	}
}

type children func(Node)

func (visit children) exprs(list ...Expr) {
	for _, e := range list {
		if e != nil {
			visit(e)
		}
	}
}

func (visit children) stmts(lists ...[]Stmt) {
	for _, list := range lists {
		for _, s := range list {
			visit(s)
		}
	}
}

func (visit children) filters(list ...Filter) {
	for _, f := range list {
		visit.exprs(f.Type, f.Where)
	}
}

func (visit children) ofExpr(e Expr) {
	switch e := e.(type) {
	case *Attr:
		visit.exprs(e.X)
	case *Index:
		visit.exprs(e.X, e.Key)
	case *Slice:
		visit.exprs(e.Start, e.Stop, e.Step)
	case *Unary:
		visit.exprs(e.X)
	case *Binary:
		visit.exprs(e.X, e.Y)
	case *Logical:
		visit.exprs(e.X, e.Y)
	case *Cond:
		visit.exprs(e.Test, e.Then, e.Else)
	case *IsA:
		visit.exprs(e.X, e.Type)
	case *Call:
		visit.exprs(e.Func)
		for _, arg := range e.Args {
			visit.exprs(arg.Value)
		}
	case *Spread:
		visit.exprs(e.X)
	case *Native:
		visit.exprs(e.Args...)
	case *Display:
		visit.exprs(e.Items...)
	case *Dict:
		for _, entry := range e.Entries {
			visit.exprs(entry.Key, entry.Value)
		}
	case *Comprehension:
		for _, clause := range e.Clauses {
			visit.exprs(clause.Iter, clause.Target)
			visit.exprs(clause.Tests...)
		}
		visit.exprs(e.Key, e.Value)
	case *Format:
		for _, part := range e.Parts {
			visit.exprs(part.X, part.Spec)
		}
	case *Let:
		visit.exprs(e.Target, e.Value)
	case *Seq:
		visit.stmts(e.Stmts)
		visit.exprs(e.Result)
	case *Yield:
		visit.exprs(e.X)
	case *Func:
		for _, p := range e.Params {
			visit.exprs(p.Default)
		}
		visit.stmts(e.Body)
	case *Class:
		visit.ofClass(e)
	default:
		visit.ofSpatial(e)
	}
}

func (visit children) ofClass(c *Class) {
	visit.exprs(c.Bases...)
	for _, field := range c.Fields {
		visit.exprs(field.Default)
	}
	visit.stmts(c.Body)
	for _, ability := range c.Abilities {
		visit.exprs(ability.Trigger, ability.Func)
	}
}

func (visit children) ofSpatial(e Expr) {
	switch e := e.(type) {
	case *Ref:
		visit.exprs(e.From)
		for _, hop := range e.Hops {
			visit.filters(hop.Edge...)
			visit.filters(hop.Node...)
			visit.exprs(hop.Among)
		}
	case *Select:
		visit.exprs(e.X)
		visit.filters(e.Filter)
	case *Connect:
		visit.exprs(e.Left, e.Edge, e.Right)
	case *Visit:
		visit.exprs(e.Position, e.X)
	}
}

func (visit children) ofStmt(s Stmt) {
	switch s := s.(type) {
	case *Do:
		visit.exprs(s.X)
	case *Assign:
		visit.exprs(s.Target, s.Value)
	case *Update:
		visit.exprs(s.Target, s.Value)
	case *Delete:
		visit.exprs(s.Target)
	case *If:
		visit.exprs(s.Test)
		visit.stmts(s.Then, s.Else)
	case *While:
		visit.exprs(s.Test)
		visit.stmts(s.Body, s.Step, s.Else)
	case *For:
		visit.exprs(s.Target, s.Iter)
		visit.stmts(s.Body, s.Else)
	case *Block:
		visit.stmts(s.Body)
	case *Return:
		visit.exprs(s.X)
	case *Raise:
		visit.exprs(s.X, s.Cause)
	case *Try:
		visit.stmts(s.Body)
		for _, h := range s.Handlers {
			visit.exprs(h.Type, h.Target)
			visit.stmts(h.Body)
		}
		visit.stmts(s.Else, s.Finally)
	case *Assert:
		visit.exprs(s.Test, s.Message)
	case *Entry:
		visit.stmts(s.Body)
	case *ImportAll:
		visit.exprs(s.From)
	}
}
