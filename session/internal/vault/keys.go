package vault

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// The graph's tables. Each key starts with an id, under the master who made it.
const (
	chunkTable  = ".links"  // the older edges of a hub
	fieldsTable = ".fields" // fields too large for a page
	sharedTable = ".shared" // values that several objects hold
)

var (
	pageTables = [...]string{Node: ".nodes", Edge: ".edges", Walker: ".walkers"}
	sides      = [...]graph.Direction{graph.Out, graph.In}
)

// isOwn tells the vault's tables from the machine's.
func isOwn(table string) bool { return strings.HasPrefix(table, ".") }

func isElement(id ID) bool { return Node <= KindOf(id) && KindOf(id) <= Walker }

func classKind(id ID) value.ClassKind { return value.NodeClass + value.ClassKind(KindOf(id)-Node) }

// firstOf returns the first id of a kind that the maker of id makes.
func firstOf(kind Kind, id ID) ID { return makeID(kind, makerOf(id), 0) }

func slotOf(id ID) int { return int(id % record.PageLen) }

func idKey(table string, id ID) string {
	return store.Key(table, makerOf(id), string(binary.BigEndian.AppendUint64(nil, uint64(id))))
}

func pageKey(id ID) string { return idKey(pageTables[KindOf(id)], id-id%record.PageLen) }

func sideKey(node ID, side int) string { return idKey(chunkTable, node) + string(rune(side)) }

func chunkKey(node ID, side int, chunk int64) string {
	return sideKey(node, side) + string(binary.BigEndian.AppendUint32(nil, uint32(chunk)))
}

// idInKey returns the id that a key of the graph's tables starts with, or zero.
func idInKey(key string) ID {
	if _, _, item, _ := store.SplitKey(key); len(item) >= 8 {
		return ID(binary.BigEndian.Uint64([]byte(item[:8])))
	}
	return 0
}

func describeKey(key string) string {
	table, owner, name, _ := store.SplitKey(key)
	if id := idInKey(key); isOwn(table) && KindOf(id) != 0 {
		return fmt.Sprintf("record %x in table %q", uint64(id), table)
	}
	return fmt.Sprintf("record %q of master %d in table %q", name, owner, table)
}
