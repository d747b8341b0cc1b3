package actions

import (
	"cmp"
	"mime"
	"net/http"
	"net/url"
	"path"
	"path/filepath"

	"github.com/jsctl/jsctl/lang/internal/modules/formats"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/walk"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// defineFileHandles defines fh: files that a program knows by an id, for the length of a run.
func defineFileHandles(s *set) {
	s.define("load(path)", loadHandle)
	s.define("new(name, content_type?, field?, persist?)", func(t *value.Thread, a []value.Value) value.Value {
		h := handlesOf(t).temporary(t, newHandleID(), value.AsStr(a[0], "name"))
		h.update(t, a[1], a[2], a[3])
		return value.Str(h.id)
	})
	s.define("download(url, header?)", downloadHandle)

	on := func(signature string, fn func(t *value.Thread, h *handle, a []value.Value) value.Value) {
		s.define(signature, func(t *value.Thread, a []value.Value) value.Value {
			return fn(t, handlesOf(t).find(t, a[0]), a[1:])
		})
	}
	do := func(signature string, fn func(t *value.Thread, h *handle, a []value.Value)) {
		s.define(signature, kit.Void(func(t *value.Thread, a []value.Value) { fn(t, handlesOf(t).find(t, a[0]), a[1:]) }))
	}
	on("attr(id)", func(_ *value.Thread, h *handle, _ []value.Value) value.Value { return h.attributes() })
	on("update(id, name?, content_type?, field?, persist?)", func(t *value.Thread, h *handle, a []value.Value) value.Value {
		if name := kit.StrOr(a[0], "name", ""); name != "" {
			h.name, h.contentType = name, typeByName(name)
		}
		h.update(t, a[1], a[2], a[3])
		return h.attributes()
	})
	on("exists(id)", func(_ *value.Thread, h *handle, _ []value.Value) value.Value { return value.Bool(h.exists()) })
	on("detach(id, persist?)", func(t *value.Thread, h *handle, a []value.Value) value.Value {
		attributes := h.attributes()
		h.update(t, value.None, value.None, a[0])
		handlesOf(t).release(t, h)
		return attributes
	})
	do("delete(id)", func(t *value.Thread, h *handle, _ []value.Value) {
		h.persist = false
		handlesOf(t).release(t, h)
	})

	do("open(id, mode?, encoding?)", func(t *value.Thread, h *handle, a []value.Value) { h.open(t, a[0], a[1]) })
	on("is_open(id)", func(_ *value.Thread, h *handle, _ []value.Value) value.Value { return value.Bool(h.stream.IsSet()) })
	on("read(id, offset?, mode?, encoding?)", readHandle)
	do("write(id, content)", func(t *value.Thread, h *handle, a []value.Value) { value.CallMethod(t, h.opened(), "write", a[0]) })
	do("seek(id, offset, whence?)", func(t *value.Thread, h *handle, a []value.Value) {
		value.CallMethod(t, h.opened(), "seek", a[0], a[1].Or(value.Int(0)))
	})
	do("flush(id)", func(t *value.Thread, h *handle, _ []value.Value) { h.flush(t) })
	do("close(id)", func(t *value.Thread, h *handle, _ []value.Value) { h.close(t) })

	on("to_bytes(id)", func(t *value.Thread, h *handle, _ []value.Value) value.Value {
		return value.Bytes(string(h.content(t)))
	})
	on("to_base64(id)", func(t *value.Thread, h *handle, _ []value.Value) value.Value { return toBase64(t, h.content(t)) })
	on("to_json(id)", func(t *value.Thread, h *handle, _ []value.Value) value.Value {
		text, err := source.Decode(h.content(t))
		if err != nil {
			value.Raise(value.ValueError, "%s: %v", h.name, err)
		}
		return formats.ParseJSON(t, text, h.name+": ")
	})
	do("dump_json(id, json, indent?)", func(t *value.Thread, h *handle, a []value.Value) { h.replace(t, indentedJSON(t, a[0], a[1])) })
}

func loadHandle(t *value.Thread, a []value.Value) value.Value {
	file := value.AsStr(a[0], "path")
	h := &handle{id: newHandleID(), name: filepath.Base(file), contentType: typeByName(file), persist: true, disk: t.Host, path: file}
	handlesOf(t).add(t, h)
	return value.Str(h.id)
}

func downloadHandle(t *value.Thread, a []value.Value) value.Value {
	answer, name := download(t, a[0], a[1]), "file"
	if address, err := url.Parse(value.AsStr(a[0], "url")); err == nil {
		_, last := path.Split(address.Path)
		name = cmp.Or(last, name)
	}
	h := handlesOf(t).temporary(t, newHandleID(), name)
	if h.contentType = mediaType(answer.Header.Get("Content-Type")); h.contentType == "" || h.contentType == anyBytes {
		h.contentType = mediaType(http.DetectContentType(answer.Body))
	}
	h.replace(t, answer.Body)
	return value.Str(h.id)
}

// readHandle reads to the end. A file that is not open is opened just for that.
func readHandle(t *value.Thread, h *handle, a []value.Value) value.Value {
	if !h.stream.IsSet() {
		h.open(t, a[1], a[2])
		defer h.close(t)
	}
	if a[0].Given() {
		value.CallMethod(t, h.stream, "seek", a[0])
	}
	return value.CallMethod(t, h.stream, "read")
}

// anyBytes is the media type that says nothing.
const anyBytes = "application/octet-stream"

func typeByName(name string) string { return mediaType(mime.TypeByExtension(filepath.Ext(name))) }

// mediaType drops the parameters of a content type, and gives "" for what is none.
func mediaType(contentType string) string {
	bare, _, _ := mime.ParseMediaType(contentType)
	return bare
}

// ReportFile is report:file. It makes the file of a handle the answer of the run.
func ReportFile(t *value.Thread, args []value.Value) value.Value {
	h := handlesOf(t).find(t, args[0])
	walk.Of(t).File = &walk.File{Name: h.name, ContentType: cmp.Or(h.contentType, anyBytes), Content: h.content(t)}
	return value.None
}
