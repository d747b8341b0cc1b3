package record

import "github.com/jsctl/jsctl/lang/graph"

// A Layout is the name of a type and the names of the stored fields.
type Layout struct {
	Label string
	Names []string
}

// Append encodes the layout.
func (l Layout) Append(out []byte) []byte {
	out = AppendString(appendArray(out, 1+len(l.Names)), l.Label)
	for _, name := range l.Names {
		out = AppendString(out, name)
	}
	return out
}

// Layout reads a layout.
func (r *Reader) Layout() Layout {
	n := r.array()
	if n == 0 {
		r.fail()
		return Layout{}
	}
	l := Layout{r.Text(), make([]string, n-1)}
	for i := range l.Names {
		l.Names[i] = r.Text()
	}
	return l
}

// LabelOf reads just the label of an encoded layout.
func LabelOf(layout []byte) string {
	r := NewReader(layout)
	r.array()
	return r.Text()
}

// accessHead counts the items of an access that come before its grants.
const accessHead = 4

// AppendAccess encodes all of a Meta but its time.
func AppendAccess(out []byte, m *graph.Meta) []byte {
	out = appendArray(out, accessHead+2*len(m.Grants))
	out = AppendInt(AppendInt(out, int64(m.Owner)), int64(m.Root))
	out = appendBool(AppendInt(out, int64(m.Everyone)), m.Spreads)
	for _, grant := range m.Grants {
		out = AppendInt(AppendInt(out, int64(grant.To)), int64(grant.Level))
	}
	return out
}

// ParseAccess decodes what [AppendAccess] wrote.
func ParseAccess(data []byte, created int64) (*graph.Meta, error) {
	r := NewReader(data)
	level := func() graph.Level { return graph.Level(r.below(int(graph.Write) + 1)) }
	n := r.array()
	m := &graph.Meta{Owner: graph.ID(r.Int()), Root: graph.ID(r.Int()), Created: created}
	m.Everyone, m.Spreads = level(), r.expect(formBool) != 0
	for ; n > accessHead; n -= 2 {
		m.Grants = append(m.Grants, graph.Grant{To: graph.ID(r.Int()), Level: level()})
	}
	return m, r.Done()
}
