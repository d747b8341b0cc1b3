package builtins

import (
	"encoding/hex"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// plainBytes sees through a subclass, and turns a bytearray into bytes.
func plainBytes(v Value) Value {
	if array, ok := v.Object().(*byteArray); ok {
		return array.frozen()
	}
	return value.Unwrap(v)
}

// AsBytes returns an argument that must be bytes or a bytearray.
func AsBytes(v Value) string {
	data := plainBytes(v)
	if data.Kind() != value.KindBytes {
		value.Raise(value.TypeError, "a bytes-like object is required, not '%s'", value.TypeName(v))
	}
	return data.Str()
}

// bytesFrom takes bytes, or an iterable of ints.
func bytesFrom(t *Thread, v Value) string {
	if data := plainBytes(v); data.Kind() == value.KindBytes {
		return data.Str()
	}
	if !value.IsIterable(v) || v.IsStr() {
		value.Raise(value.TypeError, "cannot convert '%s' object to bytes", value.TypeName(v))
	}
	var out []byte
	for item := range value.Each(t, v) {
		if n := value.AsInt(t, item, ""); uint(n) > 0xFF {
			value.Raise(value.ValueError, "bytes must be in range(0, 256)")
		}
		out = append(out, value.AsByte(t, item))
		t.CheckString(len(out))
	}
	return string(out)
}

func makeBytes(t *Thread, a []Value) Value {
	source := value.Unwrap(a[0].Or(value.Bytes("")))
	switch {
	case source.IsStr() && !a[1].IsSet():
		value.Raise(value.TypeError, "string argument without an encoding")
	case source.IsStr():
		return value.Bytes(newCodec(a[1], a[2]).encode(source.Str()))
	case source.IsInt() && source.Int() < 0:
		value.Raise(value.ValueError, "negative count")
	case source.IsInt():
		return value.Binary(t, value.OpMul, value.Bytes("\x00"), source)
	}
	return value.Bytes(bytesFrom(t, value.CallSpecial(t, source, "__bytes__").Or(source)))
}

func populateBytes(c *value.Class) {
	m := textMethods{c, value.KindBytes}
	m.defineAll()
	m.define("decode(self, encoding?, errors?)", func(_ *Thread, x text, a []Value) Value {
		return value.Str(newCodec(a[0], a[1]).decode(x.s))
	})
	m.define("hex(self, sep?)", func(t *Thread, x text, a []Value) Value {
		separator := kit.StrOr(a[0], "sep", "")
		t.CheckString((2 + len(separator)) * len(x.s))
		var out []byte
		for i := range len(x.s) {
			if i > 0 {
				out = append(out, separator...)
			}
			out = hex.AppendEncode(out, []byte{x.s[i]})
		}
		return value.Str(string(out))
	})
	classMethod(c, "fromhex(cls, string, /)", fromHex)
	m.define("translate(self, table, /, delete?)", translateBytes)
	c.Method("maketrans(from, to, /)", func(_ *Thread, a []Value) Value {
		from, to, table := AsBytes(a[0]), AsBytes(a[1]), identityTable()
		if len(from) != len(to) {
			value.Raise(value.ValueError, "maketrans arguments must have same length")
		}
		for i := range len(from) {
			table[from[i]] = to[i]
		}
		return value.Bytes(string(table))
	})
}

func fromHex(t *Thread, a []Value) Value {
	s := value.AsStr(a[1], "fromhex() argument")
	var out []byte
	for rest := strings.TrimSpace(s); rest != ""; rest = strings.TrimSpace(rest[2:]) {
		var err error
		if out, err = hex.AppendDecode(out, []byte(rest[:min(2, len(rest))])); err != nil {
			bad := strings.TrimLeft(rest, "0123456789abcdefABCDEF")
			value.Raise(value.ValueError, "non-hexadecimal number found in fromhex() arg at position %d", len(s)-len(bad))
		}
	}
	return value.Apply(t, a[0], value.Bytes(string(out)))
}

func identityTable() []byte {
	table := make([]byte, 256)
	for i := range table {
		table[i] = byte(i)
	}
	return table
}

func translateBytes(_ *Thread, x text, a []Value) Value {
	table, drop := identityTable(), AsBytes(a[1].Or(value.Bytes("")))
	if a[0].Given() {
		if table = []byte(AsBytes(a[0])); len(table) != 256 {
			value.Raise(value.ValueError, "translation table must be 256 characters long")
		}
	}
	var out []byte
	for _, b := range []byte(x.s) {
		if strings.IndexByte(drop, b) < 0 {
			out = append(out, table[b])
		}
	}
	return value.Bytes(string(out))
}
