package rt

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// show gives a value for a person to read: as JSON, but with a node, an edge or a walker
// as it would be spawned. One in the fields of another is only named.
func show(t *value.Thread, v value.Value) string {
	if v.Class() != nil {
		return Text(t, v)
	}
	s := shower{Thread: t}
	s.value(v)
	return string(s.out)
}

type shower struct {
	*value.Thread
	out      []byte
	inFields bool
}

func (s *shower) write(text string) { s.out = append(s.out, text...) }

func (s *shower) value(v value.Value) {
	if e := graph.ElementOf(v); e != nil {
		s.element(e)
		return
	}
	if v.Kind() > value.KindDict || v.Kind() == value.KindBytes {
		v = ForJSON(s.Thread, v)
	}
	if v.Kind() <= value.KindStr {
		s.out = value.AppendJSON(s.Thread, s.out, v, value.JSONStyle{Unicode: true})
		return
	}
	if !s.EnterRepr(v) {
		s.write("...")
		return
	}
	defer s.LeaveRepr()
	s.Poll()
	s.CheckString(len(s.out))
	separator := ""
	if v.Kind() == value.KindDict {
		s.write("{")
		for key, item := range v.Dict().All() {
			s.write(separator)
			s.value(key)
			s.write(": ")
			s.value(item)
			separator = ", "
		}
		s.write("}")
		return
	}
	s.write("[")
	for _, item := range value.Items(s.Thread, v) {
		s.write(separator)
		s.value(item)
		separator = ", "
	}
	s.write("]")
}

func (s *shower) element(e *graph.Element) {
	e.Load()
	s.write(Key(e.Kind().String(), e.Class().Label))
	fields := graph.Fields(e, false)
	if fields.Len() == 0 {
		return
	}
	if s.inFields || !graph.Of(s.Thread).Can(graph.Read, e) {
		s.write("(...)")
		return
	}
	s.inFields = true
	separator := "("
	for name, v := range fields.All() {
		s.write(separator + name.Str() + "=")
		s.value(v)
		separator = ", "
	}
	s.write(")")
	s.inFields = false
}
