package formats

import (
	"bytes"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math/big"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// UUID is a universally unique identifier.
type UUID [16]byte

// NewUUID returns a random identifier.
func NewUUID() (id UUID) {
	_, _ = rand.Read(id[:]) // it never fails
	return id.versioned(4)
}

func (id UUID) versioned(version byte) UUID {
	id[6], id[8] = id[6]&0x0f|version<<4, id[8]&0x3f|0x80
	return id
}

func (id UUID) String() string {
	return fmt.Sprintf("%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}

// Class implements [value.Object].
func (id UUID) Class() *value.Class { return uuidClass }

// Str implements [value.Stringer].
func (id UUID) Str(*Thread) string { return id.String() }

// Repr implements [value.Reprer].
func (id UUID) Repr(*Thread) string { return "UUID('" + id.String() + "')" }

// Hash implements [value.Hasher].
func (id UUID) Hash(t *Thread) uint64 { return value.Hash(t, id.number()) }

// Freeze implements [value.Storable].
func (id UUID) Freeze(*Thread) (string, Value) {
	return "uuid.UUID", value.Tuple(value.Str(id.String()))
}

// Binary implements [value.Operand].
func (id UUID) Binary(_ *Thread, op value.Op, other Value, reflected bool) Value {
	if o, ok := other.Object().(UUID); ok {
		return kit.Ordered(op, bytes.Compare(id[:], o[:]), reflected)
	}
	return value.Unset
}

func (id UUID) number() Value { return value.BigInt(new(big.Int).SetBytes(id[:])) }

func parseUUID(text string) UUID {
	data, err := hex.DecodeString(strings.NewReplacer("urn:", "", "uuid:", "", "-", "").Replace(strings.Trim(text, "{}")))
	kit.Require(err == nil && len(data) == 16, "badly formed hexadecimal UUID string")
	return UUID(data)
}

func constructUUID(t *Thread, a []Value) Value {
	var id UUID
	switch text, data, number := a[0], a[1], a[2]; {
	case text.Given():
		id = parseUUID(value.AsStr(text, "hex"))
	case data.Given():
		kit.Require(len(builtins.AsBytes(data)) == len(id), "bytes is not a 16-char string")
		copy(id[:], builtins.AsBytes(data))
	case number.Given():
		n := value.ToBig(value.AsInteger(t, number, "int"))
		kit.Require(n.Sign() >= 0 && n.BitLen() <= 128, "int is out of range (need a 128-bit value)")
		n.FillBytes(id[:])
	default:
		value.Raise(value.TypeError, "one of the hex, bytes or int arguments must be given")
	}
	if a[3].Given() {
		id = id.versioned(value.AsByte(t, a[3]))
	}
	return value.Wrap(id)
}

var uuidClass = kit.NewClass("uuid.UUID", func(class *value.Class) {
	kit.Constructor(class, "hex?, bytes?, *, int?, version?", constructUUID)
	kit.ThawByCall(class)
	c := kit.Members[UUID]{Class: class}
	c.Get("hex", func(id UUID) Value { return value.Str(hex.EncodeToString(id[:])) })
	c.Get("urn", func(id UUID) Value { return value.Str("urn:uuid:" + id.String()) })
	c.Get("bytes", func(id UUID) Value { return value.Bytes(string(id[:])) })
	c.Get("int", UUID.number)
	c.Def("__int__(self)", func(_ *Thread, id UUID, _ []Value) Value { return id.number() })
	c.Get("version", func(id UUID) Value {
		if id[8]&0xc0 != 0x80 {
			return value.None
		}
		return value.Int(int(id[6] >> 4))
	})
})

func buildUUID(_ *Thread, m *value.Module) {
	kit.Export(m, uuidClass)
	for name, digit := range map[string]string{"DNS": "0", "URL": "1", "OID": "2", "X500": "4"} {
		m.Define("NAMESPACE_"+name, value.Wrap(parseUUID("6ba7b81"+digit+"-9dad-11d1-80b4-00c04fd430c8")))
	}
	m.Func("uuid4()", func(*Thread, []Value) Value { return value.Wrap(NewUUID()) })
	m.Func("uuid1()", func(*Thread, []Value) Value {
		const ticksBefore1970 = 0x01b21dd213814000
		id, ticks := NewUUID(), uint64(time.Now().UnixNano()/100+ticksBefore1970)
		binary.BigEndian.PutUint64(id[:], ticks<<32|ticks>>16&0xffff0000|ticks>>48)
		id[10] |= 1 // marks the node as random
		return value.Wrap(id.versioned(1))
	})
	for version, start := range map[byte]func() hash.Hash{3: md5.New, 5: sha1.New} {
		m.Func(fmt.Sprintf("uuid%d(namespace, name)", version), func(t *Thread, a []Value) Value {
			d := digest{Hash: start()}
			d.update(value.GetAttr(t, a[0], "bytes"))
			d.update(value.Bytes(value.AsStr(a[1], "name")))
			return value.Wrap(UUID(d.Sum(nil)).versioned(version))
		})
	}
}
