package vault

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// These go through the whole of a session, for its checking and export.

// tables lists the names of the tables that hold records.
func (tx *Tx) tables() (names []string) {
	for from, found := "", true; found && tx.err == nil; {
		found = false
		tx.err = tx.stored.Scan("", from, func(key string, _ []byte) bool {
			table, _, _, _ := store.SplitKey(key)
			names, from, found = append(names, table), table+"\x01", true
			return false
		})
	}
	tx.written.each("", func(change store.Change) {
		table, _, _, _ := store.SplitKey(change.Key)
		names = append(names, table)
	})
	slices.Sort(names)
	return slices.Compact(names)
}

func (tx *Tx) isEmpty() bool { return len(tx.tables()) == 0 }

// isPlain reports whether a table's records are Go structs.
func isPlain(table string) bool {
	return !slices.Contains([]string{pageTables[Node], pageTables[Edge], pageTables[Walker], chunkTable, fieldsTable, sharedTable, imageTable}, table)
}

// allPages parses every page, by its first id.
func (tx *Tx) allPages(unreadable func(key string, fault error)) map[ID]*record.Page {
	pages := map[ID]*record.Page{}
	for _, table := range pageTables[Node:] {
		tx.scan(store.TablePrefix(table), func(key string, data []byte) {
			first := idInKey(key)
			if !isElement(first) || pageKey(first) != key {
				unreadable(key, errors.New("its key names no page"))
			} else if page, err := record.ParsePage(data, classKind(first)); err != nil {
				unreadable(key, err)
			} else {
				pages[first] = page
			}
		})
	}
	return pages
}

func pageOf(pages map[ID]*record.Page, id ID) *record.Page { return pages[id-id%record.PageLen] }

func stored(pages map[ID]*record.Page, id ID) bool { return pageOf(pages, id).Has(slotOf(id)) }

// eachEntry visits the objects in order of id.
func eachEntry(pages map[ID]*record.Page, visit func(ID, *record.Entry)) {
	var entry record.Entry
	for _, first := range slices.Sorted(maps.Keys(pages)) {
		page := pages[first]
		for slot := range record.PageLen {
			if page.Has(slot) {
				page.Entry(slot, &entry)
				visit(first+ID(slot), &entry)
			}
		}
	}
}

// eachListed visits the edges that one side of a node lists, as far as they can be read.
func (tx *Tx) eachListed(node ID, side int, entry *record.Entry, visit func(link record.Link, chunk int64)) {
	each := func(data []byte, chunk int64) {
		links, _ := record.ParseLinks(nil, baseLink(node), data)
		for _, link := range links {
			visit(link, chunk)
		}
	}
	if entry.Sides[side].Chunks > 0 {
		tx.scan(sideKey(node, side), func(key string, data []byte) {
			each(data, int64(binary.BigEndian.Uint32([]byte(key[len(key)-4:]))))
		})
	}
	each(entry.Sides[side].Tail, entry.Sides[side].Chunks)
}
