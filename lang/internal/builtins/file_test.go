package builtins

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

func TestOpenReadsTextAsPeopleSaveIt(t *testing.T) {
	const clean = "café – one\nsecond line\nend"
	th, name := newThread(t), filepath.Join(t.TempDir(), "saved é.txt")
	encoded := func(encoding string) string { return newCodec(value.Str(encoding), value.None).encode(clean) }
	for form, data := range map[string]string{
		"clean": clean, "CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"marked": encoded("utf-8-sig"), "UTF-16": encoded("utf-16"), "unmarked UTF-16": encoded("utf-16-be"), "Windows": encoded("cp1252"),
	} {
		if err := os.WriteFile(name, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		whole, pieces := call(th, "open", value.Str(name)), call(th, "open", value.Str(name))
		got := value.Repr(th, value.Tuple(
			value.CallMethod(th, whole, "read"),
			value.CallMethod(th, pieces, "read", value.Int(4)), value.CallMethod(th, pieces, "readline"), call(th, "list", pieces),
		))
		if want := `('café – one\nsecond line\nend', 'café', ' – one\n', ['second line\n', 'end'])`; got != want {
			t.Errorf("%s: got %s", form, got)
		}
		value.CallMethod(th, whole, "close")
		value.CallMethod(th, pieces, "close")
	}
}

func TestWritesArriveWithoutAClose(t *testing.T) {
	for _, lines := range []int{1, 100, 50_000} {
		name := filepath.Join(t.TempDir(), "out")
		th := value.NewThread(context.Background(), host.OS{}, io.Discard, io.Discard)
		file := call(th, "open", value.Str(name), value.Str("w"))
		for range lines {
			value.CallMethod(th, file, "write", value.Str("é\n"))
		}
		th.Close()
		if data, err := os.ReadFile(name); err != nil || string(data) != strings.Repeat("é\n", lines) {
			t.Errorf("%d lines: got %d bytes, %v", lines, len(data), err)
		}
		value.CallMethod(th, file, "close")
	}
}

func TestReadingAndWritingOneFile(t *testing.T) {
	th := newThread(t)
	file := call(th, "open", value.Str(filepath.Join(t.TempDir(), "both")), value.Str("w+b"))
	do := func(method string, args ...Value) Value { return value.CallMethod(th, file, method, args...) }
	got := value.Repr(th, value.Tuple(
		do("write", value.Bytes("one\ntwo\nthree")), do("seek", value.Int(0)), do("readline"), do("tell"),
		do("write", value.Bytes("2")), do("read", value.Int(2)), do("truncate"), do("seek", value.Int(0)), do("read"), do("close"),
	))
	if want := `(13, 0, b'one\n', 4, 1, b'wo', 7, 0, b'one\n2wo', None)`; got != want {
		t.Errorf("got %s", got)
	}
	if !th.Catch(value.ValueError, func() { do("read") }) {
		t.Error("a closed file was read")
	}
}

func TestAWithheldPowerIsAPermissionError(t *testing.T) {
	th := value.NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)
	defer th.Close()
	if !th.Catch(value.PermissionError, func() { call(th, "open", value.Str("anything")) }) {
		t.Error("a sealed program opened a file")
	}
}
