package store

import (
	"slices"

	"github.com/jackc/pgx/v5"
)

// A walk reads neighbouring records, and each round trip is dear. So every
// miss in one owner's table fetches the records on both sides of the key, more
// of them each time.
type region struct {
	reach   int // how many records the next miss fetches on each side
	fetched spans
}

const (
	maxReach = 1024
	// aheadSize is the size of the largest value that is fetched before it is asked for.
	aheadSize = 64 << 10
	scanBatch = 2048

	selectAround = `
		(SELECT key, CASE WHEN key = $1 OR octet_length(value) <= $5 THEN value END FROM jsctl_records
			WHERE key >= $1 AND key < $3 ORDER BY key LIMIT $4)
		UNION ALL
		(SELECT key, CASE WHEN octet_length(value) <= $5 THEN value END FROM jsctl_records
			WHERE key < $1 AND key >= $2 ORDER BY key DESC LIMIT $4)`
	selectOne   = `SELECT key, value FROM jsctl_records WHERE key = $1`
	selectKeys  = `SELECT key, value FROM jsctl_records WHERE key = ANY($1)`
	selectRange = `SELECT key, value FROM jsctl_records WHERE key >= $1 AND key < $2 ORDER BY key LIMIT $3`
)

// query returns the records that a statement selects.
func (t *postgresTx) query(statement string, args ...any) ([]Change, error) {
	if t.empty {
		return nil, nil
	}
	rows, _ := t.conn.Query(t.ctx, statement, args...) // the rows carry any error
	records, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (c Change, err error) {
		var key []byte
		err = row.Scan(&key, &c.Value)
		return Change{string(key), c.Value}, err
	})
	if t.empty = hasCode(err, undefinedTable) && !t.claim.all && t.claim.writes == nil; err != nil && !t.empty {
		return nil, t.failure(t.ctx, err)
	}
	return records, nil
}

func (t *postgresTx) get(key string) ([]byte, error) {
	if value, ok := t.known[key]; ok {
		return value, nil
	}
	table, owner, _, _ := SplitKey(key)
	prefix := Key(table, owner, "")
	r := t.regions[prefix]
	if r == nil {
		r = &region{}
		t.regions[prefix] = r
	}
	var err error
	switch _, fetched := r.fetched.find(key); {
	case r.reach == 0 || t.large[key]:
		r.reach = max(r.reach, 4)
		err = t.fetch([]Change{{Key: key}}, selectOne, []byte(key))
	case !fetched:
		err = t.fetchAround(key, prefix, r)
	}
	return t.known[key], err
}

func (t *postgresTx) fetchAround(key, prefix string, r *region) error {
	fetched := span{prefix, prefixEnd(prefix)}
	records, err := t.query(selectAround, []byte(key), []byte(fetched.from), []byte(fetched.to), r.reach, aheadSize)
	if err != nil {
		return err
	}
	slices.SortFunc(records, byKey)
	before, _ := slices.BinarySearchFunc(records, Change{Key: key}, byKey)
	if before == r.reach {
		fetched.from = records[0].Key
	}
	if len(records)-before == r.reach {
		fetched.to = records[len(records)-1].Key + "\x00"
	}
	for _, record := range records {
		if record.Value == nil {
			t.large[record.Key] = true
		} else {
			t.known[record.Key] = record.Value
		}
	}
	r.fetched.add(fetched)
	r.reach = min(2*r.reach, maxReach)
	return nil
}

// prefetch reads in one round trip the keys that a validation will ask for.
func (t *postgresTx) prefetch(reads []Change) error {
	keys := make([][]byte, len(reads))
	for i, read := range reads {
		keys[i] = []byte(read.Key)
	}
	return t.fetch(reads, selectKeys, keys)
}

// fetch runs a statement that selects whichever of the wanted keys are there.
func (t *postgresTx) fetch(wanted []Change, statement string, arg any) error {
	records, err := t.query(statement, arg)
	if err != nil {
		return err
	}
	for _, want := range wanted {
		t.known[want.Key] = nil
	}
	for _, record := range records {
		t.known[record.Key] = record.Value
	}
	return nil
}

// scan reads in batches that start small, since many scans stop at once.
func (t *postgresTx) scan(prefix, from string, visit Visitor) error {
	for limit := 16; ; limit = min(8*limit, scanBatch) {
		records, err := t.query(selectRange, []byte(from), []byte(prefixEnd(prefix)), limit)
		for _, record := range records {
			if !visit(record.Key, record.Value) {
				return nil
			}
		}
		if err != nil || len(records) < limit {
			return err
		}
		from = records[limit-1].Key + "\x00"
	}
}
