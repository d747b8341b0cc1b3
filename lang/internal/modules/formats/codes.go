package formats

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"encoding/base32"
	"encoding/base64"
	"encoding/hex"
	"hash"
	"io"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

var codeError = kit.NewClass("binascii.Error", nil, value.ValueError)

// codeText returns the argument of a decoder, which may be a string as well as bytes.
func codeText(v Value) string {
	if v.IsStr() {
		kit.Require(v.IsASCII(), "string argument should contain only ASCII characters")
		return v.Str()
	}
	return builtins.AsBytes(v)
}

func defineEncoder(m *value.Module, name string, encode func([]byte) string) {
	m.Func(name+"(s)", func(t *Thread, a []Value) Value {
		code := encode([]byte(builtins.AsBytes(a[0])))
		t.CheckString(len(code))
		return value.Bytes(code)
	})
}

func defineDecoder(m *value.Module, name, complaint string, decode func(string) ([]byte, error)) {
	m.Func(name+"(s)", func(_ *Thread, a []Value) Value {
		data, err := decode(codeText(a[0]))
		if err != nil {
			value.Raise(codeError, "%s", complaint)
		}
		return value.Bytes(string(data))
	})
}

func buildBase64(_ *Thread, m *value.Module) {
	defineEncoder(m, "b64encode", base64.StdEncoding.EncodeToString)
	defineEncoder(m, "standard_b64encode", base64.StdEncoding.EncodeToString)
	defineEncoder(m, "urlsafe_b64encode", base64.URLEncoding.EncodeToString)
	defineEncoder(m, "b32encode", base32.StdEncoding.EncodeToString)
	defineEncoder(m, "b16encode", func(data []byte) string { return strings.ToUpper(hex.EncodeToString(data)) })
	defineEncoder(m, "encodebytes", func(data []byte) string {
		var lines []byte
		for chunk := range slices.Chunk(data, 57) { // which make the 76 characters of a line in MIME
			lines = append(base64.StdEncoding.AppendEncode(lines, chunk), '\n')
		}
		return string(lines)
	})
	defineDecoder(m, "b32decode", "Non-base32 digit found", base32.StdEncoding.DecodeString)
	defineDecoder(m, "b16decode", "Non-base16 digit found", hex.DecodeString)
	for _, name := range []string{"b64decode", "standard_b64decode", "decodebytes"} {
		m.Func(name+"(s, *, validate?)", func(t *Thread, a []Value) Value {
			text := codeText(a[0])
			if value.Truth(t, a[1]) && strings.ContainsFunc(text, func(r rune) bool { return r != '=' && !isBase64(r) }) {
				value.Raise(codeError, "Only base64 data is allowed")
			}
			return value.Bytes(string(DecodeBase64(text)))
		})
	}
	m.Func("urlsafe_b64decode(s)", func(_ *Thread, a []Value) Value {
		return value.Bytes(string(DecodeBase64(strings.NewReplacer("-", "+", "_", "/").Replace(codeText(a[0])))))
	})
}

func buildBinascii(_ *Thread, m *value.Module) {
	kit.Export(m, codeError)
	defineEncoder(m, "hexlify", hex.EncodeToString)
	defineDecoder(m, "unhexlify", "Non-hexadecimal digit found", hex.DecodeString)
}

func isBase64(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '+' || r == '/'
}

// DecodeBase64 passes over characters outside the alphabet, as Python does, but raises for wrong padding.
func DecodeBase64(text string) []byte {
	digits, pads := make([]byte, 0, len(text)), 0
	for _, r := range text {
		if isBase64(r) {
			digits, pads = append(digits, byte(r)), 0
		} else if r == '=' && len(digits)%4 >= 2 {
			if pads++; len(digits)%4+pads == 4 {
				break
			}
		}
	}
	data, err := base64.RawStdEncoding.AppendDecode(nil, digits)
	if err != nil {
		value.Raise(codeError, "Invalid base64-encoded string: number of data characters (%d) cannot be 1 more than a multiple of 4", len(digits))
	}
	if (len(digits)+pads)%4 != 0 {
		value.Raise(codeError, "Incorrect padding")
	}
	return data
}

type digest struct {
	name string
	hash.Hash
}

func (d *digest) Class() *value.Class { return digestClass }

func (d *digest) update(data Value) {
	if data.IsStr() {
		value.Raise(value.TypeError, "Strings must be encoded before hashing")
	}
	_, _ = io.WriteString(d, builtins.AsBytes(data)) // a hash never fails
}

var digestClass = kit.NewClass("hashlib.HASH", func(class *value.Class) {
	c := kit.Members[*digest]{Class: class}
	c.Get("name", func(d *digest) Value { return value.Str(d.name) })
	c.Get("digest_size", func(d *digest) Value { return value.Int(d.Size()) })
	c.Do("update(self, data)", func(_ *Thread, d *digest, a []Value) { d.update(a[0]) })
	c.Def("digest(self)", func(_ *Thread, d *digest, _ []Value) Value { return value.Bytes(string(d.Sum(nil))) })
	c.Def("hexdigest(self)", func(_ *Thread, d *digest, _ []Value) Value { return value.Str(hex.EncodeToString(d.Sum(nil))) })
})

func buildHashlib(_ *Thread, m *value.Module) {
	algorithms := map[string]func() hash.Hash{
		"md5": md5.New, "sha1": sha1.New, "sha224": sha256.New224, "sha256": sha256.New, "sha384": sha512.New384, "sha512": sha512.New,
		"sha3_256": func() hash.Hash { return sha3.New256() }, "sha3_512": func() hash.Hash { return sha3.New512() },
	}
	start := func(name string, data Value) Value {
		kit.Require(algorithms[name] != nil, "unsupported hash type "+name)
		d := &digest{name, algorithms[name]()}
		d.update(data.Or(value.Bytes("")))
		return value.Wrap(d)
	}
	for name := range algorithms {
		m.Func(name+"(data?, *, usedforsecurity?)", func(_ *Thread, a []Value) Value { return start(name, a[0]) })
	}
	m.Func("new(name, data?)", func(_ *Thread, a []Value) Value { return start(strings.ToLower(value.AsStr(a[0], "name")), a[1]) })
}
