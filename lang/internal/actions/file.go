package actions

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/modules/formats"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// defineFile defines actions on whole files. Each makes its content before it opens
// the file, so that a wrong argument leaves the file as it was.
func defineFile(s *set) {
	s.define("load_str(fn, max_chars?)", func(t *value.Thread, a []value.Value) value.Value {
		text := value.Str(kit.ReadText(t, value.AsStr(a[0], "fn")))
		if most := kit.IntOr(t, a[1], -1); most >= 0 {
			return value.GetSlice(t, text, value.None, value.Int(most), value.None)
		}
		return text
	})
	s.define("load_json(fn)", func(t *value.Thread, a []value.Value) value.Value {
		name := value.AsStr(a[0], "fn")
		return formats.ParseJSON(t, source.PlainJSONSpaces(kit.ReadText(t, name)), name+": ")
	})
	s.define("load_to_b64(fn)", func(t *value.Thread, a []value.Value) value.Value {
		return toBase64(t, []byte(kit.ReadBytes(t, value.AsStr(a[0], "fn"))))
	})
	for verb, flag := range map[string]int{"dump": os.O_TRUNC, "append": os.O_APPEND} {
		s.define(verb+"_str(fn, s)", func(t *value.Thread, a []value.Value) value.Value {
			writeFile(t, a[0], flag, []byte(value.AsStr(a[1], "s")))
			return value.Int(value.Len(t, a[1]))
		})
		s.define(verb+"_from_b64(fn, b64)", kit.Void(func(t *value.Thread, a []value.Value) {
			writeFile(t, a[0], flag, fromBase64(a[1], "b64"))
		}))
	}
	s.define("dump_json(fn, obj, indent?)", kit.Void(func(t *value.Thread, a []value.Value) {
		writeFile(t, a[0], os.O_TRUNC, indentedJSON(t, a[1], a[2]))
	}))
	s.define("delete(fn)", deleteFile)
}

func writeFile(t *value.Thread, name value.Value, flag int, data []byte) {
	file, err := t.Host.OpenFile(value.AsStr(name, "fn"), os.O_WRONLY|os.O_CREATE|flag, 0o666)
	kit.Must(err)
	_, err = file.Write(data)
	kit.Must(errors.Join(err, file.Close()))
}

func indentedJSON(t *value.Thread, v, indent value.Value) []byte {
	style := formats.Indented(t, indent)
	style.Default = rt.ForJSON
	return value.AppendJSON(t, nil, v, style)
}

func deleteFile(t *value.Thread, a []value.Value) value.Value {
	name := value.AsStr(a[0], "fn")
	if info, err := t.Host.Stat(name); err == nil && info.IsDir() {
		value.RaiseOS(&fs.PathError{Op: "remove", Path: name, Err: syscall.EISDIR})
	}
	err := t.Host.Remove(name)
	if errors.Is(err, fs.ErrNotExist) {
		return value.False
	}
	kit.Must(err)
	return value.True
}
