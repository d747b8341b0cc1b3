package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) target(e tree.Expr) store {
	defer c.nest()()
	switch e := e.(type) {
	case *tree.Name:
		return c.storeName(e)
	case *tree.Global:
		return c.storeGlobal(e.Name)
	case *tree.Attr:
		x, site := c.operand(e.X), c.attrSite(e)
		return func(fr *frame, v value.Value) { site.set(fr, fr.read(x), v) }
	case *tree.Index:
		x, key, at := c.operand(e.X), c.operand(e.Key), c.place(e)
		return func(fr *frame, v value.Value) { setItem(fr, at, fr.read(x), fr.read(key), v) }
	case *tree.Display:
		return c.unpack(e)
	}
	c.fail(e, "cannot assign to this expression")
	return nil
}

func (c *compiler) assign(s *tree.Assign) stmt {
	targets, isDisplay := s.Target.(*tree.Display)
	if values, ok := s.Value.(*tree.Display); ok && isDisplay && pairsUp(targets, values) {
		return c.assignPairs(targets.Items, values.Items)
	}
	return c.assignTo(s.Target, c.operand(s.Value))
}

func (c *compiler) assignTo(target tree.Expr, x *operand) stmt {
	if cell := c.globalCell(target); cell != nil {
		return func(fr *frame) flow {
			cell.V = fr.read(x)
			return flowNext
		}
	}
	if slot, ok := c.ownSlot(target); ok {
		return func(fr *frame) flow {
			fr.slots[slot] = fr.read(x)
			return flowNext
		}
	}
	if item, ok := target.(*tree.Index); ok {
		return c.assignItem(item, x)
	}
	write := c.target(target)
	if slot, isLocal := c.local(target); isLocal {
		l := c.lender(target.(*tree.Name).Name)
		return func(fr *frame) flow {
			if v := fr.read(x); fr.slots[slot].IsSet() || l.find(fr) == nil {
				fr.slots[slot] = v
			} else {
				write(fr, v)
			}
			return flowNext
		}
	}
	return func(fr *frame) flow {
		write(fr, fr.read(x))
		return flowNext
	}
}

func (c *compiler) assignItem(target *tree.Index, x *operand) stmt {
	whole, key, at := c.operand(target.X), c.operand(target.Key), c.place(target)
	return func(fr *frame) flow {
		v, container, k := fr.read(x), fr.read(whole), fr.read(key)
		if l := container.List(); l != nil && isPosition(k, l.Items) {
			l.Items[k.Int()] = v
		} else {
			setItem(fr, at, container, k, v)
		}
		return flowNext
	}
}

func pairsUp(targets, values *tree.Display) bool {
	return values.Of != tree.SetOf && len(targets.Items) == len(values.Items) &&
		!slices.ContainsFunc(targets.Items, tree.IsSpread) && !slices.ContainsFunc(values.Items, tree.IsSpread)
}

// assignPairs compiles (a, b) = (b, a) with no tuple between.
func (c *compiler) assignPairs(targets, values []tree.Expr) stmt {
	if len(targets) == 2 {
		left, isLeftOwn := c.ownSlot(targets[0])
		if right, isRightOwn := c.ownSlot(targets[1]); isLeftOwn && isRightOwn {
			x, y := c.operand(values[0]), c.operand(values[1])
			return func(fr *frame) flow {
				a, b := fr.read(x), fr.read(y)
				fr.slots[left], fr.slots[right] = a, b
				return flowNext
			}
		}
	}
	first := c.reserve(len(values))
	xs, stores := c.operands(values), make([]store, len(targets))
	for i, target := range targets {
		stores[i] = c.target(target)
	}
	return func(fr *frame) flow {
		for i, v := range fr.gather(first, xs) {
			stores[i](fr, v)
		}
		return flowNext
	}
}

func (c *compiler) unpack(e *tree.Display) store {
	starred, at := slices.IndexFunc(e.Items, tree.IsSpread), c.place(e)
	stores := make([]store, len(e.Items))
	for i, item := range e.Items {
		if i == starred {
			item = item.(*tree.Spread).X
		}
		stores[i] = c.target(item)
	}
	return func(fr *frame, v value.Value) {
		var items []value.Value
		if starred < 0 && v.IsTuple() && len(v.Tuple()) == len(stores) {
			items = v.Tuple()
		} else {
			fr.at = at
			items = unpackItems(fr.thread, v, len(stores), starred)
		}
		for i, item := range items {
			stores[i](fr, item)
		}
	}
}

// unpackItems gives one value for each of n targets; the starred one, if any, takes a list of what is over.
func unpackItems(t *value.Thread, v value.Value, n, starred int) []value.Value {
	if v.Kind() < value.KindStr {
		value.Raise(value.TypeError, "cannot unpack non-iterable %s object", value.ClassOf(v).Name)
	}
	if starred >= 0 {
		all := value.Collect(t, v)
		if len(all) < n-1 {
			value.Raise(value.ValueError, "not enough values to unpack (expected at least %d, got %d)", n-1, len(all))
		}
		end := len(all) - (n - 1 - starred)
		return slices.Concat(all[:starred], []value.Value{value.NewList(all[starred:end:end])}, all[end:])
	}
	items := make([]value.Value, 0, n)
	for item := range value.Each(t, v) {
		if len(items) == n {
			value.Raise(value.ValueError, "too many values to unpack (expected %d)", n)
		}
		items = append(items, item)
	}
	if len(items) < n {
		value.Raise(value.ValueError, "not enough values to unpack (expected %d, got %d)", n, len(items))
	}
	return items
}

func (c *compiler) update(s *tree.Update) stmt {
	general := &operation{op: s.Op, at: c.place(s), inPlace: s.InPlace}
	switch target := s.Target.(type) {
	case *tree.Attr:
		return c.updateAttr(target, general, s.Value)
	case *tree.Index:
		return c.updateItem(target, general, s.Value)
	}
	slot, isLocal := c.local(s.Target)
	k, isConst := intConstant(s.Value)
	if isLocal && !isConst && s.Op == value.OpAdd {
		return c.accumulate(s, slot, general)
	}
	plain := c.assignTo(s.Target, computed(c.arithmetic(general, s.Target, s.Value)))
	if !isLocal || !isConst || s.Op != value.OpAdd && s.Op != value.OpSub {
		return plain
	}
	step := signed(s.Op, k)
	return func(fr *frame) flow {
		counter := &fr.slots[slot]
		if sum, exact := add(counter.Int(), step); counter.IsInt() && exact {
			*counter = value.Int(sum)
			return flowNext
		}
		return plain(fr)
	}
}

// accumulate compiles total += y for a local.
func (c *compiler) accumulate(s *tree.Update, slot int, general *operation) stmt {
	x, y, write := c.operand(s.Target), c.operand(s.Value), c.target(s.Target)
	return func(fr *frame) flow {
		a, b := fr.read(x), fr.read(y)
		total := &fr.slots[slot]
		if sum, exact := add(a.Int(), b.Int()); total.IsInt() && a.IsInt() && b.IsInt() && exact {
			*total = value.Int(sum)
		} else if total.IsFloat() && a.IsFloat() && b.IsFloat() {
			*total = value.Float(a.Float() + b.Float())
		} else {
			write(fr, general.onFloats(fr, a, b))
		}
		return flowNext
	}
}

func (c *compiler) updateAttr(target *tree.Attr, general *operation, right tree.Expr) stmt {
	x, site, y := c.operand(target.X), c.attrSite(target), c.operand(right)
	return func(fr *frame) flow {
		owner := fr.read(x)
		old := site.get(fr, owner)
		site.set(fr, owner, general.onAny(fr, old, fr.read(y)))
		return flowNext
	}
}

func (c *compiler) updateItem(target *tree.Index, general *operation, right tree.Expr) stmt {
	x, key, y, at := c.operand(target.X), c.operand(target.Key), c.operand(right), c.place(target)
	return func(fr *frame) flow {
		container, k := fr.read(x), fr.read(key)
		old := getItem(fr, at, container, k)
		setItem(fr, at, container, k, general.onAny(fr, old, fr.read(y)))
		return flowNext
	}
}

func (c *compiler) delete(s *tree.Delete) stmt {
	remove, then, at := c.removal(s.Target, s.Then != nil), s.Then, c.place(s)
	return func(fr *frame) flow {
		if removed := remove(fr); then != nil {
			fr.at = at
			then(fr.thread, removed)
		}
		return flowNext
	}
}

// removal compiles the removal of a target. It gives what was there, if that is wanted.
func (c *compiler) removal(target tree.Expr, wanted bool) expr {
	switch target := target.(type) {
	case *tree.Attr:
		x, site := c.expr(target.X), c.attrSite(target)
		return func(fr *frame) (removed value.Value) {
			owner := x(fr)
			if wanted {
				removed = site.get(fr, owner)
			}
			site.set(fr, owner, value.Unset)
			return removed
		}
	case *tree.Index:
		x, key, at := c.expr(target.X), c.expr(target.Key), c.place(target)
		return func(fr *frame) (removed value.Value) {
			container, k := x(fr), key(fr)
			if fr.at = at; wanted {
				removed = getItem(fr, at, container, k)
			}
			value.DelItem(fr.thread, container, k)
			return removed
		}
	case *tree.Name, *tree.Global:
		read, write := c.expr(target), c.target(target)
		return func(fr *frame) value.Value {
			removed := read(fr)
			write(fr, value.Unset)
			return removed
		}
	}
	c.fail(target, "cannot delete this expression")
	return nil
}
