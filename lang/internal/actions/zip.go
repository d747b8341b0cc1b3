package actions

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"io"

	"github.com/jsctl/jsctl/lang/internal/modules/formats"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// defineZip defines compression in the zlib format, on bytes that travel as base64.
func defineZip(s *set) {
	s.define("compress(data_b64?)", func(t *value.Thread, a []value.Value) value.Value {
		var packed bytes.Buffer
		w := zlib.NewWriter(&packed)
		_, err := w.Write(fromBase64(a[0].Or(value.Str("")), "data_b64"))
		kit.Must(errors.Join(err, w.Close()))
		return toBase64(t, packed.Bytes())
	})
	s.define("decompress(data_b64?)", func(t *value.Thread, a []value.Value) value.Value {
		data, err := decompress(t, fromBase64(a[0].Or(value.Str("")), "data_b64"))
		if err != nil {
			value.Raise(value.ValueError, "data_b64 is not whole data in the zlib format (%v)", err)
		}
		return toBase64(t, data)
	})
}

// decompress works in steps, since a few bytes can stand for more than the run may hold.
func decompress(t *value.Thread, packed []byte) ([]byte, error) {
	const step = 1 << 20
	r, err := zlib.NewReader(bytes.NewReader(packed))
	var data bytes.Buffer
	for err == nil {
		t.Poll()
		t.CheckString(base64.StdEncoding.EncodedLen(data.Len()))
		_, err = io.CopyN(&data, r, step)
	}
	if errors.Is(err, io.EOF) {
		return data.Bytes(), nil
	}
	return nil, err
}

func fromBase64(v value.Value, what string) []byte { return formats.DecodeBase64(value.AsStr(v, what)) }

func toBase64(t *value.Thread, data []byte) value.Value {
	t.CheckString(base64.StdEncoding.EncodedLen(len(data)))
	return value.ASCII(base64.StdEncoding.EncodeToString(data))
}
