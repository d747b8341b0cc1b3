package dot

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// browser drives one tab of headless Chromium through the DevTools protocol, over a pair of pipes.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	calls    int
	session  string
	events   []string
}

func startBrowser(t *testing.T) *browser {
	program := ""
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if found, err := exec.LookPath(name); err == nil {
			program = found
		}
	}
	if program == "" || runtime.GOOS == "windows" {
		t.Skip("needs Chromium on PATH, on a system other than Windows")
	}
	b := &browser{t: t}
	theirCommands, commands, err := os.Pipe()
	b.must(err)
	replies, theirReplies, err := os.Pipe()
	b.must(err)
	profile, err := os.MkdirTemp("", "chromium")
	b.must(err)
	child := exec.Command(program, "--headless", "--disable-gpu", "--no-first-run", "--window-size=1200,800",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe", "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		child.Args = append(child.Args, "--no-sandbox") // it will not start as root otherwise
	}
	child.ExtraFiles = []*os.File{theirCommands, theirReplies}
	b.must(child.Start())
	b.must(theirCommands.Close())
	b.must(theirReplies.Close())
	t.Cleanup(func() {
		_ = commands.Close() // which asks it to quit
		defer time.AfterFunc(5*time.Second, func() { _ = child.Process.Kill() }).Stop()
		_ = child.Wait()
		_ = os.RemoveAll(profile) // not t.TempDir: its children may still be writing
	})
	b.must(replies.SetReadDeadline(time.Now().Add(2 * time.Minute)))
	b.commands, b.replies = commands, bufio.NewReader(replies)
	tab := b.call("Target.createTarget", `{"url": "about:blank"}`).TargetID
	b.session = b.call("Target.attachToTarget", `{"targetId": %q, "flatten": true}`, tab).SessionID
	for _, domain := range []string{"Page", "Runtime", "Network"} {
		b.call(domain+".enable", "{}")
	}
	return b
}

func (b *browser) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

type answer struct {
	TargetID, SessionID string
	Result              struct{ Value, Description string }
}

type message struct {
	ID     int
	Method string
	Error  json.RawMessage
	Result answer
}

func (b *browser) receive() (m message) {
	text, err := b.replies.ReadString(0)
	b.must(err)
	b.must(json.Unmarshal([]byte(strings.TrimSuffix(text, "\x00")), &m))
	if m.Method != "" {
		b.events = append(b.events, m.Method)
	}
	return m
}

func (b *browser) call(method, params string, args ...any) answer {
	b.calls++
	session := ""
	if b.session != "" {
		session = fmt.Sprintf(`"sessionId": %q, `, b.session)
	}
	_, err := fmt.Fprintf(b.commands, "{%s\"id\": %d, \"method\": %q, \"params\": %s}\x00",
		session, b.calls, method, fmt.Sprintf(params, args...))
	b.must(err)
	for {
		if m := b.receive(); m.Error != nil {
			b.t.Fatalf("%s: %s", method, m.Error)
		} else if m.ID == b.calls {
			return m.Result
		}
	}
}

func (b *browser) open(g *Graph) {
	path := filepath.Join(b.t.TempDir(), "graph.html")
	b.must(os.WriteFile(path, []byte(show(b.t, g, HTML, Options{})), 0o600))
	b.events = nil
	b.call("Page.navigate", `{"url": %q}`, "file://"+path)
	b.await(`location.protocol + document.readyState`, "file:complete")
}

// value gives a JavaScript expression as text, once the page has been painted.
func (b *browser) value(expression string) string {
	painted := "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
	result := b.call("Runtime.evaluate", `{"expression": %q, "awaitPromise": true}`, painted+".then(() => String("+expression+"))").Result
	return result.Value + result.Description
}

func (b *browser) await(expression, want string) {
	b.t.Helper()
	got := b.value(expression)
	for tries := 0; got != want && tries < 100; tries++ {
		time.Sleep(50 * time.Millisecond)
		got = b.value(expression)
	}
	if got != want {
		b.t.Errorf("%s is %q, want %q", expression, got, want)
	}
}

// mouse sends an event at a point, which is given as JSON members.
func (b *browser) mouse(event, point string) {
	b.call("Input.dispatchMouseEvent", `{"type": %q, %s, "button": "left", "clickCount": 1}`, event, point)
}

func (b *browser) click(pointExpression string) {
	point := b.value("JSON.stringify(" + pointExpression + ").slice(1, -1)")
	b.mouse("mousePressed", point)
	b.mouse("mouseReleased", point)
}

func (b *browser) clickElement(selector string) {
	b.click(`(box => ({x: box.x + 5, y: box.y + 5}))(document.querySelector("` + selector + `").getBoundingClientRect())`)
}

func (b *browser) clickNode(index int) {
	b.click(fmt.Sprintf(`(at => ({x: at.x, y: at.y + byId("graph").offsetTop}))(cy.$id("n%d").renderedPosition())`, index))
}
