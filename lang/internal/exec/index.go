package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) index(e *tree.Index) expr {
	x, at := c.operand(e.X), c.place(e)
	if slice, ok := e.Key.(*tree.Slice); ok {
		start, stop, step := c.bounds(slice)
		return func(fr *frame) value.Value {
			container, from, to, by := fr.read(x), start(fr), stop(fr), step(fr)
			fr.at = at
			return value.GetSlice(fr.thread, container, from, to, by)
		}
	}
	key := c.operand(e.Key)
	return func(fr *frame) value.Value {
		container, k := fr.read(x), fr.read(key)
		if l := container.List(); l != nil && isPosition(k, l.Items) {
			return l.Items[k.Int()]
		}
		return getItem(fr, at, container, k)
	}
}

func isPosition(key value.Value, items []value.Value) bool {
	return key.IsInt() && uint64(key.Int()) < uint64(len(items))
}

func getItem(fr *frame, at place, container, key value.Value) value.Value {
	fr.at = at
	if d := container.Dict(); d != nil {
		v := d.Get(fr.thread, key)
		if !v.IsSet() {
			value.RaiseKey(key)
		}
		return v
	}
	if l := container.List(); l != nil && isPosition(key, l.Items) {
		return l.Items[key.Int()]
	}
	if container.IsTuple() && isPosition(key, container.Tuple()) {
		return container.Tuple()[key.Int()]
	}
	return value.GetItem(fr.thread, container, key)
}

func setItem(fr *frame, at place, container, key, v value.Value) {
	if l := container.List(); l != nil && isPosition(key, l.Items) {
		l.Items[key.Int()] = v
		return
	}
	fr.at = at
	if d := container.Dict(); d != nil {
		d.Set(fr.thread, key, v)
		return
	}
	value.SetItem(fr.thread, container, key, v)
}

func (c *compiler) bounds(e *tree.Slice) (start, stop, step expr) {
	return c.exprOr(e.Start, value.None), c.exprOr(e.Stop, value.None), c.exprOr(e.Step, value.None)
}

func (c *compiler) slice(e *tree.Slice) expr {
	start, stop, step := c.bounds(e)
	return func(fr *frame) value.Value {
		return value.Wrap(&value.Slice{Start: start(fr), Stop: stop(fr), Step: step(fr)})
	}
}
