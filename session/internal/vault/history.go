package vault

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/session/internal/record"
	"github.com/jsctl/jsctl/session/internal/store"
)

// The bounds of each master's undo history.
const (
	HistorySteps = 50
	HistoryBytes = 64 << 20
)

const (
	histories Table[history] = ".history"
	// imageTable holds, for each record that a step changed, its key, a digest
	// of what the step left there, and a delta from that to what was before.
	imageTable = ".undo"
	// partSize keeps a step's images in small records, since a store may
	// rewrite a record along with its neighbours.
	partSize    = 16 << 10
	digestSize  = 12
	labelLength = 200
)

func isHistory(table string) bool { return table == string(histories) || table == imageTable }

// history is a master's commands that can be undone and redone, the next of each last.
type history struct {
	Done   []step `msgpack:"done"`
	Undone []step `msgpack:"undone"`
	Next   int64  `msgpack:"next"`
}

type step struct {
	_msgpack struct{} `msgpack:",as_array"` //nolint:unused // read by the encoder
	Number   int64
	Label    string
	Size     int // of its images; zero if they were too large to keep
}

// remember adds the command and its changes to the acting master's history.
func (tx *Tx) remember(changes []store.Change) {
	h, _ := histories.Get(tx, tx.actor, "")
	label := tx.label
	if len(label) > labelLength {
		label = strings.ToValidUTF8(label[:labelLength], "") + "..."
	}
	tx.forget(h.Undone)
	h.Undone = nil
	h.Done = tx.push(&h, h.Done, label, changes)
	histories.Put(tx, tx.actor, "", h)
}

// push adds a step that reverses the changes, and drops the oldest steps beyond the bounds.
func (tx *Tx) push(h *history, steps []step, label string, changes []store.Change) []step {
	images := tx.images(changes)
	added := step{Number: h.Next, Label: label, Size: len(images)}
	h.Next++
	for part := 0; len(images) > 0; part++ {
		size := min(partSize, len(images))
		tx.put(partKey(tx.actor, added, part), images[:size:size])
		images = images[size:]
	}
	steps = append(steps, added)
	first, total := len(steps)-1, added.Size
	for added.Size > 0 && first > 0 && len(steps)-first < HistorySteps && total+steps[first-1].Size <= HistoryBytes {
		first--
		total += steps[first].Size
	}
	tx.forget(steps[:first])
	return steps[first:]
}

// images describes how to reverse the changes, or gives nil if that takes too much room.
func (tx *Tx) images(changes []store.Change) (out []byte) {
	for _, change := range changes {
		if table, _, _, _ := store.SplitKey(change.Key); isHistory(table) {
			continue
		}
		var delta []byte
		if before := tx.before(change.Key); before != nil {
			delta = record.Delta(change.Value, before)
		}
		out = record.AppendBytes(record.AppendBytes(record.AppendBytes(out, change.Key), digest(change.Value)), delta)
		if len(out) > HistoryBytes {
			return nil
		}
	}
	return out
}

func digest(data []byte) []byte {
	if data == nil {
		return nil
	}
	sum := sha256.Sum256(data)
	return sum[:digestSize]
}

func (s step) parts() int { return (min(s.Size, HistoryBytes) + partSize - 1) / partSize }

func partKey(master ID, s step, part int) string {
	return store.Key(imageTable, makerOf(master), fmt.Sprintf("%010x.%03x", s.Number, part))
}

func (tx *Tx) forget(steps []step) {
	for _, s := range steps {
		for part := range s.parts() {
			tx.put(partKey(tx.actor, s, part), nil)
		}
	}
}

// History returns how many commands the acting master can undo and redo.
func (tx *Tx) History() (undo, redo int) {
	h, _ := histories.Get(tx, tx.actor, "")
	kept := func(steps []step) int {
		return len(slices.DeleteFunc(steps, func(s step) bool { return s.Size == 0 }))
	}
	return kept(h.Done), kept(h.Undone)
}

// Undo reverts the acting master's last labelled command, and returns its
// label. The transaction must do nothing else.
func (tx *Tx) Undo() (string, error) {
	h, _ := histories.Get(tx, tx.actor, "")
	return tx.move(&h, &h.Done, &h.Undone, "undo")
}

// Redo reverts the last [Tx.Undo], in the same way.
func (tx *Tx) Redo() (string, error) {
	h, _ := histories.Get(tx, tx.actor, "")
	return tx.move(&h, &h.Undone, &h.Done, "redo")
}

// move applies the last step of one list, and adds its reverse to the other.
func (tx *Tx) move(h *history, from, to *[]step, verb string) (string, error) {
	if len(*from) == 0 {
		return "", errors.New("nothing to " + verb)
	}
	last := (*from)[len(*from)-1]
	if last.Size == 0 {
		return "", fmt.Errorf("cannot %s %q: it changed more than the %d MB that the history keeps", verb, last.Label, HistoryBytes>>20)
	}
	changes, current := tx.reversal(last)
	if !current {
		return "", fmt.Errorf("cannot %s %q: the same data has been changed since, by another user or by a command that cannot be undone", verb, last.Label)
	}
	tx.dropGraph()
	for _, change := range changes {
		tx.put(change.Key, change.Value)
	}
	tx.forget([]step{last})
	*from, *to = (*from)[:len(*from)-1], tx.push(h, *to, last.Label, changes)
	histories.Put(tx, tx.actor, "", *h)
	tx.label = ""
	return last.Label, tx.err
}

// reversal returns the changes that reverse a step, if every record is as the step left it.
func (tx *Tx) reversal(s step) (changes []store.Change, current bool) {
	var images []byte
	for part := range s.parts() {
		images = append(images, tx.get(partKey(tx.actor, s, part))...)
	}
	r := record.NewReader(images)
	for len(r.Rest()) > 0 {
		key, left, delta := string(r.Bytes()), r.Bytes(), r.Bytes()
		now := tx.get(key)
		if !bytes.Equal(digest(now), left) {
			return nil, false
		}
		before, err := record.Patch(now, delta)
		if err != nil {
			tx.damaged(partKey(tx.actor, s, 0), err)
		}
		changes = append(changes, store.Change{Key: key, Value: before})
	}
	if len(images) != s.Size || r.Done() != nil {
		tx.damaged(partKey(tx.actor, s, 0), record.ErrMalformed)
	}
	return changes, true
}
