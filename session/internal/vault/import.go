package vault

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// Import fills the session from an export, in one transaction. The session
// must be empty unless it is to be replaced. Name is for messages.
func (v *Vault) Import(ctx context.Context, name, export string, replace bool) (Counts, error) {
	// The export becomes a session in memory, which is checked like any other.
	staged := &Vault{store: store.Memory()}
	err := staged.Run(ctx, Write, func(tx *Tx) error {
		m := &importer{tx: tx, shared: map[ID][]byte{}, holders: map[ID]int64{}, highest: map[ID]ID{}}
		if err := m.read(json.NewDecoder(strings.NewReader(export))); err != nil {
			return cmp.Or(syntaxError(export), err)
		}
		return m.write()
	})
	if err == nil {
		err = staged.Run(ctx, Read, (*Tx).Check)
	}
	if damage, ok := errors.AsType[*store.DamageError](err); ok {
		err = errors.New(damage.Cause)
	}
	if err != nil {
		return Counts{}, fmt.Errorf("cannot import %s: %w", name, err)
	}
	return staged.CopyTo(ctx, v, replace)
}

// syntaxError says where text stops being JSON, if it does.
func syntaxError(text string) error {
	syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(struct{})))
	if !ok {
		return nil
	}
	return fmt.Errorf("line %d is not valid JSON: %w", 1+strings.Count(text[:syntax.Offset], "\n"), syntax)
}

type importer struct {
	tx      *Tx
	objects []*importedObject // in order of id, once all are read
	shared  map[ID][]byte
	holders map[ID]int64 // of each shared value
	highest map[ID]ID    // by the first id of each kind and maker
}

type importedObject struct {
	id ID
	record.Entry
	listed [2][]jsonID // of a node, as the export has them
	edges  [2][]*importedObject
	placed [2]bool // of an edge, on each side
}

var errNoExport = errors.New(`it is not what "session export" writes`)

func (m *importer) read(decoder *json.Decoder) error {
	decoder.DisallowUnknownFields()
	if open, _ := decoder.Token(); open != json.Delim('{') {
		return errNoExport
	}
	format := 0
	for decoder.More() {
		var err error
		switch key, _ := decoder.Token(); key {
		case exportMark:
			if decoder.Decode(&format) != nil || format < 1 {
				return fmt.Errorf("%q is not the whole number of a format", exportMark)
			} else if format != Format {
				return fmt.Errorf("it is an export of format %d, and this jsctl reads format %d", format, Format)
			}
		case "records":
			err = readRows(decoder, "records", m.record)
		case "shared":
			err = readRows(decoder, "shared", m.sharedValue)
		case "objects":
			err = readRows(decoder, "objects", m.object)
		default:
			err = errNoExport
		}
		if err != nil {
			return err
		}
	}
	if end, _ := decoder.Token(); end != json.Delim('}') || format != Format || decoder.More() {
		return errNoExport
	}
	return nil
}

func readRows[Row any](decoder *json.Decoder, list string, add func(*Row) error) error {
	if open, _ := decoder.Token(); open != json.Delim('[') {
		return fmt.Errorf("%q is not a list", list)
	}
	for n := 1; decoder.More(); n++ {
		var row Row
		err := decoder.Decode(&row)
		if err == nil {
			err = add(&row)
		}
		if err != nil {
			return fmt.Errorf("row %d of %q: %w", n, list, err)
		}
	}
	if _, err := decoder.Token(); err != nil {
		return fmt.Errorf("%q is cut short", list)
	}
	return nil
}

// note remembers an id that is in use, so that it is never given out again
// even if its master's counters were lost.
func (m *importer) note(id ID) {
	if kind := KindOf(id); kind >= Node && kind < kinds {
		m.highest[firstOf(kind, id)] = max(m.highest[firstOf(kind, id)], id)
	}
}

// values returns a reader for the values of one holder.
func (m *importer) values() *record.JSONReader {
	m.tx.thread().Poll()
	seen := map[ID]bool{}
	return &record.JSONReader{Shared: func(id ID) {
		if !seen[id] {
			seen[id] = true
			m.holders[id]++
		}
	}}
}

func (m *importer) record(row *recordRow) error {
	reader := record.JSONReader{Large: m.note}
	encodedName, err := reader.Item(nil, row.Name)
	name := record.NewReader(encodedName)
	key := store.Key(row.Table, row.Owner, name.Text())
	isWord := row.Table != "" && strings.Trim(row.Table, "abcdefghijklmnopqrstuvwxyz_") == ""
	if err != nil || name.Done() != nil || len(key) > 2*MaxName || row.Owner >= 1<<makerBits ||
		!isWord && row.Table != string(headers) && row.Table != string(counterTable) {
		return errors.New("its table, owner or name is not valid")
	}
	data, err := reader.Item(nil, row.Value)
	m.tx.put(key, data)
	return err
}

func (m *importer) sharedValue(row *sharedRow) (err error) {
	id := ID(row.ID)
	if KindOf(id) != sharedValue || m.shared[id] != nil {
		return errors.New("its id is of another kind, or is used twice")
	}
	m.note(id)
	m.shared[id], err = m.values().Item(nil, row.Value)
	return err
}

func (m *importer) object(row *objectRow) error {
	o := &importedObject{id: ID(row.ID), listed: [2][]jsonID{row.Out, row.In}}
	if !isElement(o.id) {
		return errors.New("its id is not that of a node, an edge or a walker")
	}
	values := m.values()
	fields, names, err := values.Fields(nil, row.Fields)
	if err == nil && KindOf(o.id) == Walker {
		fields, err = values.Item(fields, row.Walk)
	}
	meta := graph.Meta{Owner: ID(row.Owner), Root: ID(row.Root), Everyone: row.Everyone, Spreads: row.Spreads}
	for _, grant := range row.Grants {
		meta.Grants = append(meta.Grants, graph.Grant{To: ID(grant.To), Level: grant.Level})
	}
	o.Layout, o.Access = record.Layout{Label: row.Type, Names: names}.Append(nil), record.AppendAccess(nil, &meta)
	if o.Fields, o.Created = fields, row.Created; KindOf(o.id) == Edge && (row.From != 0 || row.To != 0) {
		o.Marks, o.Ends[0].Node, o.Ends[1].Node = record.Connected, ID(row.From), ID(row.To)
		if row.TwoWay {
			o.Marks |= record.TwoWay
		}
	}
	m.note(o.id)
	m.objects = append(m.objects, o)
	return err
}

func (m *importer) find(id ID) *importedObject {
	if i, found := slices.BinarySearchFunc(m.objects, id, func(o *importedObject, id ID) int { return cmp.Compare(o.id, id) }); found {
		return m.objects[i]
	}
	return nil
}

func (m *importer) write() error {
	slices.SortFunc(m.objects, func(a, b *importedObject) int { return cmp.Compare(a.id, b.id) })
	if err := m.link(); err != nil {
		return err
	}
	m.dropUnheld()
	for id, data := range m.shared {
		m.tx.put(idKey(sharedTable, id), append(record.AppendInt(nil, m.holders[id]), data...))
	}
	m.writePages()
	for _, id := range m.highest {
		maker, next := makerOf(id), sequenceOf(id)+1
		if KindOf(id) == Master {
			maker, next = 0, uint64(max(makerOf(id), 1)-makerOf(Admin))
		}
		counters := m.tx.countersOf(maker)
		counters[KindOf(id)] = max(counters[KindOf(id)], next)
	}
	m.tx.readHeader()
	return nil
}

// dropUnheld leaves out the shared values whose holders were lost.
func (m *importer) dropUnheld() {
	for pending := slices.Collect(maps.Keys(m.shared)); len(pending) > 0; pending = pending[1:] {
		if id := pending[0]; m.holders[id] == 0 && m.shared[id] != nil {
			var inner []ID
			w := record.JSONWriter{Reader: record.NewReader(m.shared[id]), Shared: func(id ID) bool { inner = append(inner, id); return true }}
			w.Item(nil)
			delete(m.shared, id)
			for _, id := range distinct(inner) {
				m.holders[id]--
				pending = append(pending, id)
			}
		}
	}
}

// link gives each node its edges: those that it lists, in that order, and then any others that end at it.
func (m *importer) link() error {
	place := func(edge, node *importedObject, side int) {
		if edge != nil && edge.Ends[side].Node == node.id && !edge.placed[side] {
			edge.placed[side], edge.Ends[side].Chunk = true, int64(len(node.edges[side])/chunkLen)
			node.edges[side], node.Marks = append(node.edges[side], edge), node.Marks|edge.Marks&record.TwoWay
		}
	}
	for i, o := range m.objects {
		if i > 0 && m.objects[i-1].id == o.id {
			return fmt.Errorf("id %s is used twice", record.FormatID(o.id))
		}
		for side := range sides {
			for _, id := range o.listed[side] {
				place(m.find(ID(id)), o, side)
			}
			if o.Marks&record.Connected == 0 {
				continue
			}
			node := m.find(o.Ends[side].Node) // nodes sort before edges, so it has placed those it lists
			if node == nil || KindOf(node.id) != Node {
				return fmt.Errorf("edge %s ends at %s, which is no node of the export", record.FormatID(o.id), record.FormatID(o.Ends[side].Node))
			}
			place(o, node, side)
		}
	}
	return nil
}

func (m *importer) writePages() {
	var writer record.PageWriter
	for i := 0; i < len(m.objects); {
		first := m.objects[i].id
		writer.Start(classKind(first))
		for ; i < len(m.objects) && m.objects[i].id/record.PageLen == first/record.PageLen; i++ {
			o := m.objects[i]
			m.tx.spill(o.id, &o.Entry, o.Fields)
			for side := range sides {
				m.writeSide(o, side)
			}
			writer.Add(slotOf(o.id), &o.Entry)
		}
		m.tx.put(pageKey(first), writer.Finish())
	}
}

func (m *importer) writeSide(node *importedObject, i int) {
	var tail []record.Link
	for _, edge := range node.edges[i] {
		tail = m.tx.list(node.id, i, &node.Sides[i], tail, linkTo(edge.id, &edge.Entry, i))
	}
	node.Sides[i].Tail = packLinks(nil, node.id, tail)
}
