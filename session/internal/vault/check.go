package vault

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// Counts says how much a session holds.
type Counts struct {
	Nodes, Edges, Walkers int
	Records               map[string]int // in each of the machine's tables
}

// Count goes through the session's pages and tables.
func (tx *Tx) Count() Counts {
	var elements [Walker + 1]int
	for first, page := range tx.allPages(tx.damaged) {
		elements[KindOf(first)] += page.Len()
	}
	counts := Counts{elements[Node], elements[Edge], elements[Walker], map[string]int{}}
	for _, table := range tx.tables() {
		if !isOwn(table) {
			tx.scan(store.TablePrefix(table), func(string, []byte) { counts.Records[table]++ })
		}
	}
	return counts
}

// Check verifies every record, every stored value and every link between
// records. It returns the first fault as a [store.DamageError].
func (tx *Tx) Check() error {
	if tx.fail(tx.stored.Verify()); tx.err != nil {
		return tx.err
	}
	tx.Graph()
	c := &checker{pager: tx.pager, all: tx.allPages(tx.damaged), claimed: map[string]bool{}, listings: map[ID]*[2]uint64{}}
	c.checkPlain()
	eachEntry(c.all, c.checkObject)
	eachEntry(c.all, c.checkListed)
	c.checkShared()
	for _, table := range []string{fieldsTable, chunkTable, imageTable} {
		tx.scan(store.TablePrefix(table), func(key string, _ []byte) {
			if !c.claimed[key] {
				c.demand(key, errors.New("nothing refers to it"))
			}
		})
	}
	return tx.err
}

type checker struct {
	*pager
	all      map[ID]*record.Page
	claimed  map[string]bool   // the records that others refer to
	listings map[ID]*[2]uint64 // for each page of edges and each side, which slots a node lists
}

func (c *checker) checkPlain() {
	tables := c.tx.tables()
	if _, found := headers.Get(c.tx, Shared, ""); !found && len(tables) > 0 {
		c.need(headers.key(Shared, ""))
	}
	for _, table := range tables {
		if isPlain(table) {
			c.tx.scan(store.TablePrefix(table), func(key string, data []byte) { c.demand(key, record.CheckPlain(data)) })
		}
	}
	for _, h := range histories.All(c.tx) {
		for _, s := range slices.Concat(h.Record.Done, h.Record.Undone) {
			for part := range s.parts() {
				key := partKey(h.Owner, s, part)
				c.need(key)
				c.claimed[key] = true
			}
		}
	}
	c.check()
}

func (c *checker) checkCounted(key string, id ID) {
	if KindOf(id) >= kinds || sequenceOf(id) >= c.tx.countersOf(makerOf(id))[KindOf(id)] {
		c.demand(key, fmt.Errorf("id %s has not been given out", record.FormatID(id)))
	}
}

func (c *checker) checkObject(id ID, entry *record.Entry) {
	c.tx.thread().Poll()
	if slotOf(id) == record.PageLen-1 || !stored(c.all, id+1) {
		c.checkCounted(pageKey(id), id)
	}
	c.stub(id).Load()
	if entry.Marks&record.Spilled != 0 {
		c.claimed[idKey(fieldsTable, id)] = true
	}
	if KindOf(id) == Node {
		for side := range entry.Sides {
			c.checkSide(id, side, entry)
		}
	}
}

func (c *checker) checkSide(node ID, side int, entry *record.Entry) {
	count, lastChunk := int64(0), entry.Sides[side].Chunks
	var edge record.Entry
	c.tx.eachListed(node, side, entry, func(link record.Link, chunk int64) {
		id := link.Edge
		if count++; chunk != lastChunk {
			c.claimed[chunkKey(node, side, chunk)], lastChunk = true, chunk
		}
		sound := KindOf(id) == Edge && c.entry(id, &edge) && edge.Marks&record.Connected != 0 && edge.Ends[side] == record.End{Node: node, Chunk: chunk}
		if !sound || link != linkTo(id, &edge, side) || c.isListed(id, side) || edge.Marks&^entry.Marks&record.TwoWay != 0 {
			c.demand(pageKey(node), fmt.Errorf("node %s lists edge %s, which does not agree", record.FormatID(node), record.FormatID(id)))
		}
		c.listing(id)[side] |= 1 << slotOf(id)
	})
	if count != entry.Sides[side].Count {
		c.demand(pageKey(node), fmt.Errorf("node %s lists %d of its %d edges", record.FormatID(node), count, entry.Sides[side].Count))
	}
}

func (c *checker) listing(edge ID) *[2]uint64 {
	first := edge - edge%record.PageLen
	if c.listings[first] == nil {
		c.listings[first] = new([2]uint64)
	}
	return c.listings[first]
}

func (c *checker) isListed(edge ID, side int) bool { return c.listing(edge)[side]>>slotOf(edge)&1 != 0 }

func (c *checker) checkListed(id ID, entry *record.Entry) {
	if KindOf(id) == Edge && entry.Marks&record.Connected != 0 && (!c.isListed(id, 0) || !c.isListed(id, 1)) {
		c.demand(pageKey(id), fmt.Errorf("an end of edge %s does not list it", record.FormatID(id)))
	}
}

func (c *checker) checkShared() {
	c.loadAllShared()
	counts := c.countHolders()
	for _, id := range slices.Sorted(maps.Keys(c.shared)) {
		h := c.shared[id]
		if c.checkCounted(h.key(), id); h.holders != counts[id] {
			c.demand(h.key(), fmt.Errorf("it counts %d holders and has %d", h.holders, counts[id]))
		}
	}
}

func (p *pager) loadAllShared() {
	p.tx.scan(store.TablePrefix(sharedTable), func(key string, _ []byte) {
		l := p.newLoading()
		l.sharedValue(idInKey(key))
		p.demand(key, l.decoder.Finish())
	})
	p.check()
}
