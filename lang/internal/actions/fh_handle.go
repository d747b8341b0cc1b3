package actions

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/formats"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Upload is a file that came with a request.
type Upload struct {
	Name, ContentType string
	Field             string // of the form
	Content           []byte // a run never changes it
}

// handle is a file that a program knows by an id.
type handle struct {
	id                       string
	name, contentType, field string
	persist                  bool // the file outlives the handle

	disk   host.Host // what holds the file
	path   string
	stream value.Value // as Python's open gives it; unset while the file is closed
}

// handles is the handles of one run.
type handles struct {
	byID map[string]*handle

	// Temporary files lie in a private folder, so that actions in Python can be given
	// their paths. If the host withholds files, they are in memory instead.
	disk   host.Host
	folder string
}

func handlesOf(t *value.Thread) *handles { return value.Local[handles](t) }

func newHandleID() string { return formats.NewUUID().String() }

func (hs *handles) add(t *value.Thread, h *handle) {
	if hs.byID == nil {
		hs.byID = map[string]*handle{}
		t.OnClose(func() { hs.releaseAll(t) })
	}
	hs.byID[h.id] = h
}

// find returns the handle with an id. An upload gets its file at first use.
func (hs *handles) find(t *value.Thread, idArg value.Value) *handle {
	id := value.AsStr(idArg, "id")
	h, known := hs.byID[id]
	if upload, uploaded := value.Local[Lent](t).Files[id]; uploaded && !known {
		h = hs.temporary(t, id, upload.Name)
		h.contentType, h.field = cmp.Or(upload.ContentType, h.contentType), upload.Field
		h.replace(t, upload.Content)
	}
	if h == nil {
		value.Raise(value.LookupError, "there is no file handle %q; a handle lasts until it is deleted or detached, or the command ends", id)
	}
	return h
}

// temporary adds a handle whose file does not exist yet.
func (hs *handles) temporary(t *value.Thread, id, name string) *handle {
	if hs.disk == nil {
		folder := filepath.Join(os.TempDir(), "jsctl-"+newHandleID())
		if err := t.Host.Mkdir(folder, 0o700); errors.Is(err, host.ErrWithheld) {
			hs.disk = &memoryDisk{room: int64(t.Limits.StringBytes), files: map[string]*[]byte{}}
		} else {
			kit.Must(err)
			hs.disk, hs.folder = t.Host, folder
		}
	}
	h := &handle{id: id, name: name, contentType: typeByName(name), disk: hs.disk}
	h.path = filepath.Join(hs.folder, plainName(id)+"-"+plainName(name))
	hs.add(t, h)
	return h
}

// plainName makes a stranger's text fit to be part of a file's name. It keeps the end, where the extension is.
func plainName(name string) string {
	const longest = 100
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '-' {
			return r
		}
		return '_'
	}, name[max(0, len(name)-longest):])
}

// release forgets a handle, and deletes its file unless that is to persist.
func (hs *handles) release(t *value.Thread, h *handle) {
	hs.byID[h.id] = nil // still known, so that an upload does not come back
	h.close(t)
	if h.persist {
		return
	}
	if err := h.disk.Remove(h.path); !errors.Is(err, fs.ErrNotExist) {
		kit.Must(err)
	}
}

func (hs *handles) releaseAll(t *value.Thread) {
	for _, h := range hs.byID {
		if h != nil && t.Try(func() { hs.release(t, h) }) != nil {
			t.Warn("cannot finish with the file %s", h.path)
		}
	}
	if hs.folder != "" {
		_ = hs.disk.Remove(hs.folder) // it stays if a file persists in it
	}
}

// update sets each attribute that is given.
func (h *handle) update(t *value.Thread, contentType, field, persist value.Value) {
	h.contentType = cmp.Or(kit.StrOr(contentType, "content_type", ""), h.contentType)
	h.field = cmp.Or(kit.StrOr(field, "field", ""), h.field)
	if persist.Given() {
		h.persist = value.Truth(t, persist)
	}
}

func (h *handle) attributes() value.Value {
	d := value.NewDict(7)
	for _, attribute := range [][2]string{
		{"id", h.id}, {"name", h.name}, {"content_type", h.contentType}, {"field", h.field},
		{"absolute_name", filepath.Base(h.path)}, {"absolute_path", h.path},
	} {
		if name, text := attribute[0], attribute[1]; text == "" {
			d.SetStr(name, value.None)
		} else {
			d.SetStr(name, value.Str(text))
		}
	}
	d.SetStr("persist", value.Bool(h.persist))
	return d.Value()
}

func (h *handle) exists() bool {
	_, err := h.disk.Stat(h.path)
	if errors.Is(err, host.ErrWithheld) {
		value.RaiseOS(err)
	}
	return err == nil
}

// open leaves a file that is open as it is.
func (h *handle) open(t *value.Thread, mode, encoding value.Value) {
	if !h.stream.IsSet() {
		h.stream = builtins.Open(t, h.disk, h.path, mode, encoding)
	}
}

func (h *handle) opened() value.Value {
	if !h.stream.IsSet() {
		value.Raise(value.ValueError, "the file %q is not open; call fh.open first", h.name)
	}
	return h.stream
}

func (h *handle) flush(t *value.Thread) {
	if h.stream.IsSet() {
		value.CallMethod(t, h.stream, "flush")
	}
}

func (h *handle) close(t *value.Thread) {
	if stream := h.stream; stream.IsSet() {
		h.stream = value.Unset
		value.CallMethod(t, stream, "close")
	}
}

// content reads the whole file, with all that was written to it.
func (h *handle) content(t *value.Thread) []byte {
	h.flush(t)
	return kit.ReadFrom(t, h.disk, h.path)
}

func (h *handle) replace(t *value.Thread, content []byte) {
	h.flush(t)
	kit.Must(host.WriteFile(h.disk, h.path, content))
}
