package vault

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// The rows of an export, which is one JSON object with a list of each.
type (
	recordRow struct {
		Table string          `json:"table"`
		Owner uint32          `json:"owner"`
		Name  json.RawMessage `json:"name"`
		Value json.RawMessage `json:"value"`
	}
	sharedRow struct {
		ID    jsonID          `json:"id"`
		Value json.RawMessage `json:"value"`
	}
	objectRow struct {
		ID       jsonID          `json:"id"`
		Type     string          `json:"type"`
		Fields   json.RawMessage `json:"fields"`
		Walk     json.RawMessage `json:"walk,omitempty"`
		From     jsonID          `json:"from,omitempty"`
		To       jsonID          `json:"to,omitempty"`
		TwoWay   bool            `json:"two_way,omitempty"`
		Out      []jsonID        `json:"out,omitempty"`
		In       []jsonID        `json:"in,omitempty"`
		Owner    jsonID          `json:"owner"`
		Root     jsonID          `json:"root,omitempty"`
		Created  int64           `json:"created"`
		Everyone graph.Level     `json:"everyone,omitempty"`
		Spreads  bool            `json:"spreads,omitempty"`
		Grants   []grantRow      `json:"grants,omitempty"`
	}
	grantRow struct {
		To    jsonID      `json:"to"`
		Level graph.Level `json:"level"`
	}
)

type jsonID ID

func (id jsonID) MarshalText() ([]byte, error) { return []byte(record.FormatID(ID(id))), nil }

func (id *jsonID) UnmarshalText(text []byte) error {
	parsed, err := record.ParseID(string(text))
	*id = jsonID(parsed)
	return err
}

const exportMark = "jsctl_session"

// Export writes the whole session, but for its undo history, as JSON. From a
// damaged file it writes what can be read, and returns what was wrong or lost.
func (v *Vault) Export(ctx context.Context, w io.Writer) (losses []string, err error) {
	source, err := v.sound(ctx)
	if _, damaged := errors.AsType[*store.DamageError](err); damaged {
		source = &Vault{}
		source.store, losses, err = v.store.Salvage(ctx)
	}
	if err != nil {
		return nil, err
	}
	err = source.Run(ctx, Read, func(tx *Tx) error {
		x := &exporter{tx: tx, out: bufio.NewWriter(w), lost: map[string]int{}}
		if tx.isEmpty() && len(losses) > 0 {
			return fmt.Errorf("%s is damaged (%s), and nothing in it can be read", v.Location(), losses[0])
		}
		err := x.export()
		losses = append(losses, x.losses()...)
		return err
	})
	return losses, err
}

// sound returns v if its store passes its own checks.
func (v *Vault) sound(ctx context.Context) (*Vault, error) {
	return v, v.Run(ctx, Read, func(tx *Tx) error { return tx.stored.Verify() })
}

// An exporter reads records without the pager, so that it can go on past a missing one.
type exporter struct {
	tx    *Tx
	out   *bufio.Writer
	rows  int
	pages map[ID]*record.Page
	lost  map[string]int // how many of each thing
	gone  map[ID]bool    // nodes that edges lead to
}

func (x *exporter) export() error {
	_, _ = fmt.Fprintf(x.out, `{%q: %d`, exportMark, Format) // the writer keeps any error for Flush
	if _, found := headers.Get(x.tx, Shared, ""); !found && !x.tx.isEmpty() {
		x.lost["session key, so every id will change"]++
	}
	x.list("records", func() {
		for _, table := range x.tx.tables() {
			if isPlain(table) && !isHistory(table) {
				x.tx.scan(store.TablePrefix(table), x.record)
			}
		}
	})
	x.list("shared", func() { x.tx.scan(store.TablePrefix(sharedTable), x.shared) })
	x.pages, x.gone = x.tx.allPages(func(string, error) { x.lost["unreadable pages of objects"]++ }), map[ID]bool{}
	x.list("objects", func() { eachEntry(x.pages, x.object) })
	_, _ = x.out.WriteString("}\n")
	return x.out.Flush()
}

func (x *exporter) list(name string, rows func()) {
	_, _ = fmt.Fprintf(x.out, ",\n%q: [", name)
	x.rows = 0
	rows()
	_, _ = x.out.WriteString("\n]")
}

func (x *exporter) row(row any) {
	x.tx.thread().Poll()
	data, err := json.Marshal(row)
	if err != nil {
		x.tx.fail(fmt.Errorf("a value is nested too deeply for JSON: %w", err))
	}
	if x.rows++; x.rows > 1 {
		_ = x.out.WriteByte(',')
	}
	_ = x.out.WriteByte('\n')
	_, _ = x.out.Write(data)
}

func (x *exporter) losses() (list []string) {
	if len(x.gone) > 0 {
		x.lost["nodes that edges led to"] = len(x.gone)
	}
	for what, count := range x.lost {
		list = append(list, fmt.Sprintf("lost: %s (%d)", what, count))
	}
	slices.Sort(list)
	return list
}

func (x *exporter) values(data []byte) *record.JSONWriter {
	return &record.JSONWriter{Reader: record.NewReader(data), Shared: func(id ID) bool {
		found := x.tx.get(idKey(sharedTable, id)) != nil
		if !found {
			x.lost["uses of shared values, now null"]++
		}
		return found
	}}
}

func (x *exporter) record(key string, data []byte) {
	table, owner, name, _ := store.SplitKey(key)
	values := x.values(data)
	row := recordRow{table, owner, x.values(record.AppendString(nil, name)).Item(nil), values.Item(nil)}
	if values.Done() != nil {
		x.lost["unreadable records in table "+table]++
		return
	}
	x.row(row)
}

func (x *exporter) shared(key string, data []byte) {
	values := x.values(data)
	values.Int() // the count, which an import works out again
	row := sharedRow{jsonID(idInKey(key)), values.Item(nil)}
	if values.Done() != nil {
		x.lost["contents of shared values"]++
		row.Value = json.RawMessage("[]")
	}
	x.row(row)
}

func (x *exporter) object(id ID, entry *record.Entry) {
	reader := record.NewReader(entry.Layout)
	layout := reader.Layout()
	meta, err := record.ParseAccess(entry.Access, entry.Created)
	if err != nil || reader.Done() != nil {
		x.lost["unreadable objects"]++
		return
	}
	row := objectRow{
		ID: jsonID(id), Type: layout.Label, Owner: jsonID(meta.Owner), Root: jsonID(meta.Root),
		Created: meta.Created, Everyone: meta.Everyone, Spreads: meta.Spreads,
	}
	for _, grant := range meta.Grants {
		row.Grants = append(row.Grants, grantRow{jsonID(grant.To), grant.Level})
	}
	if x.fields(&row, entry, layout.Names) && x.links(&row, entry) {
		x.row(row)
	}
}

// fields fills in a row's values, and reports whether the row is worth having.
func (x *exporter) fields(row *objectRow, entry *record.Entry, names []string) bool {
	id, data := ID(row.ID), entry.Fields
	if entry.Marks&record.Spilled != 0 {
		data = x.tx.get(idKey(fieldsTable, id))
	}
	values := x.values(data)
	if row.Fields = values.Fields(nil, names); KindOf(id) == Walker {
		row.Walk = values.Item(nil)
	}
	if values.Done() == nil {
		return true
	}
	x.lost["fields of objects of type "+row.Type]++
	row.Fields = json.RawMessage("{}")
	return KindOf(id) != Walker
}

// links fills in a row's ends or sides, and reports whether the row is worth having.
func (x *exporter) links(row *objectRow, entry *record.Entry) bool {
	id := ID(row.ID)
	if KindOf(id) == Node {
		row.Out, row.In = x.side(id, 0, entry), x.side(id, 1, entry)
	} else if entry.Marks&record.Connected != 0 {
		row.From, row.To, row.TwoWay = jsonID(entry.Ends[0].Node), jsonID(entry.Ends[1].Node), entry.Marks&record.TwoWay != 0
		for _, end := range entry.Ends {
			if !stored(x.pages, end.Node) {
				x.gone[end.Node] = true
				x.lost["edges whose nodes were lost"]++
				return false
			}
		}
	}
	return true
}

func (x *exporter) side(node ID, side int, entry *record.Entry) (edges []jsonID) {
	x.tx.eachListed(node, side, entry, func(link record.Link, _ int64) {
		if stored(x.pages, link.Edge) {
			edges = append(edges, jsonID(link.Edge))
		} else if side == 0 {
			x.lost["edges"]++
		}
	})
	return edges
}
