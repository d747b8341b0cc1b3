package actions

import (
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

// newRun returns a run that was sent one file, whose id is "up".
func newRun(t *testing.T, h host.Host) *value.Thread {
	thread := value.NewThread(t.Context(), h, io.Discard, io.Discard)
	upload := Upload{Name: "../" + strings.Repeat("é", 200) + ".json", Field: "doc", Content: []byte("[1]")}
	value.SetLocal(thread, &Lent{Files: map[string]Upload{"up": upload}})
	t.Cleanup(thread.Close)
	return thread
}

// try gives the repr of an action's result, or the class of what it raised.
func try(thread *value.Thread, name string, args ...value.Value) (outcome string) {
	if err := thread.Try(func() { outcome = value.Repr(thread, Call(thread, name, args, nil)) }); err != nil {
		if err.Fatal != nil {
			return err.Fatal.Error()
		}
		return value.ClassOf(err.Exception).Name
	}
	return outcome
}

var uploaded = value.Str("up")

func TestUploadIsAHandleOnAnyHost(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	for _, h := range []host.Host{host.OS{}, host.Sealed{}} {
		run := newRun(t, h)
		if got := try(run, "fh.attr", uploaded); !strings.Contains(got, "'content_type': 'application/json', 'field': 'doc'") {
			t.Errorf("%T: the attributes are %s", h, got)
		}
		got := []string{try(run, "fh.to_json", uploaded), try(run, "fh.delete", uploaded), try(run, "fh.to_json", uploaded)}
		if strings.Join(got, " ") != "[1] None LookupError" {
			t.Errorf("%T: reading, deleting and reading gave %q", h, got)
		}
		run.Close()
	}
	if left, err := os.ReadDir(scratch); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestFilesInMemoryActAsRealOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(texts ...string) value.Value { return value.Str(texts[random.IntN(len(texts))]) }
	onDisk, inMemory := newRun(t, host.OS{}), newRun(t, host.Sealed{})
	for step := range 3000 {
		calls := []struct {
			name string
			args []value.Value
		}{
			{"fh.open", []value.Value{uploaded, pick("r", "w", "a", "x", "r+", "w+", "a+", "rb")}},
			{"fh.write", []value.Value{uploaded, pick("", "a", "line\n")}},
			{"fh.seek", []value.Value{uploaded, value.Int(random.IntN(12) - 2), value.Int(random.IntN(3))}},
			{"fh.dump_json", []value.Value{uploaded, pick("x")}},
			{"fh.read", []value.Value{uploaded}},
			{"fh.to_bytes", []value.Value{uploaded}},
			{"fh.close", []value.Value{uploaded}},
		}
		call := calls[random.IntN(len(calls))]
		if want, got := try(onDisk, call.name, call.args...), try(inMemory, call.name, call.args...); got != want {
			t.Fatalf("step %d, %s: in memory %s, on disk %s", step, call.name, got, want)
		}
	}
}

func TestFilesInMemoryAreBounded(t *testing.T) {
	run := newRun(t, host.Sealed{})
	run.Limits.StringBytes = 100
	try(run, "fh.open", uploaded, value.Str("w"))
	for offset, want := range map[int64]string{50: "None", 100: "OSError", 1<<63 - 1: "OSError"} {
		try(run, "fh.seek", uploaded, value.Int(offset))
		if got := try(run, "fh.write", uploaded, value.Str("a")); got != want {
			t.Errorf("a write at %d gave %s, want %s", offset, got, want)
		}
	}
}

func TestSealedRunReachesNoFileAndNoServer(t *testing.T) {
	run, name, address := newRun(t, host.Sealed{}), value.Str("a.txt"), value.Str("http://example.test")
	loaded := Call(run, "fh.load", []value.Value{name}, nil)
	for action, args := range map[string][]value.Value{
		"file.load_str": {name}, "file.load_json": {name}, "file.load_to_b64": {name}, "file.delete": {name},
		"file.dump_str": {name, name}, "file.dump_json": {name, name}, "file.append_from_b64": {name, value.Str("")},
		"fh.read": {loaded}, "fh.exists": {loaded}, "fh.to_base64": {loaded}, "fh.dump_json": {loaded, name},
		"fh.download": {address}, "url.ping": {address}, "url.download_text": {address},
		"request.get": {address}, "request.multipart": {address},
	} {
		if got := try(run, action, args...); got != "PermissionError" {
			t.Errorf("%s gave %s", action, got)
		}
	}
}
