//go:build unix

package main

import (
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const accountPassword = "long-enough"

// served is a "jsctl serve" on a free port.
type served struct {
	*testing.T
	cmd         *exec.Cmd
	banner, url string
	logFile     string
}

func (d *desk) serve(args ...string) *served {
	d.Helper()
	s := &served{T: d.T, cmd: d.command("jsctl", append([]string{"serve", "-addr", "127.0.0.1:0"}, args...)...), logFile: filepath.Join(d.TempDir(), "log")}
	log, err := os.Create(s.logFile)
	check(d.T, err)
	defer func() { _ = log.Close() }()
	s.cmd.Stderr = log
	s.banner, s.url = startServer(d.T, s.cmd)
	return s
}

func (s *served) log() string { return readFile(s.T, s.logFile) }

// post gives an answer's status and body, or 0 and the reason why there is none.
func (s *served) post(token, path, body string) (int, string) {
	request, err := http.NewRequestWithContext(s.Context(), http.MethodPost, s.url+path, strings.NewReader(body))
	if err != nil {
		return 0, err.Error()
	}
	request.Header.Set("Authorization", "token "+token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(text)
}

func (s *served) walk(token, walker string) string {
	_, body := s.post(token, "/js/wapi/"+walker, "")
	return body
}

// enrol signs a user up, registers their code, and gives their token.
func (s *served) enrol(email, code string) string {
	s.Helper()
	credentials := fmt.Sprintf(`{"email": %q, "password": %q}`, email, accountPassword)
	s.post("", "/user/create/", credentials)
	_, body := s.post("", "/user/token/", credentials)
	var granted struct{ Token string }
	check(s.T, json.Unmarshal([]byte(body), &granted))
	_, body = s.post(granted.Token, "/js/sentinel_register", fmt.Sprintf(`{"code": %q}`, code))
	shows(s.T, body, `"j_type":"sentinel"`)
	return granted.Token
}

// elsewhere is another folder, with a session of its own.
func (d *desk) elsewhere() *desk { return &desk{T: d.T, dir: d.TempDir(), home: d.home, env: d.env} }

// outcome gives all that a command shows, and its exit status.
func (d *desk) outcome(input string, args ...string) string {
	cmd := d.command("jsctl", args...)
	cmd.Stdin = strings.NewReader(input)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		check(d.T, err)
	}
	return fmt.Sprintf("%s\nstderr: %s\nstatus %d", stdout, &stderr, cmd.ProcessState.ExitCode())
}

func TestCommandsPrintTheSameThroughLogin(t *testing.T) {
	local := newDesk(t)
	host, remote := local.elsewhere(), local.elsewhere()
	remote.oneShot("publogin", host.serve().url)
	for _, d := range []*desk{local, remote} {
		d.write("lib/shop.jac", shop)
		d.write("main.jac", `import {*} with "./lib/shop.jac";
			walker mixed { std.out("a"); std.err("b"); report 1.5; report:custom = {"é": [null]}; }
			walker fails { std.out("before"); report 1 / 0; }
			test "holds" with graph::empty by walker::weigh { assert(1 == 2); }
			graph empty { has anchor top; spawn { top = spawn node::item; } }`)
		d.write("broken.jac", "walker init {\n    take ;\n}")
		d.write("knows.csv", "source;target\r\nAnn;Bob\r\n")
		d.write("ctx.json", `{"total": 5}`)
	}
	local.oneShot("master", "create", "una@example.org", "-set_active", "true")
	remote.oneShot("user", "create", "una@example.org", "-password", accountPassword)
	shows(t, remote.outcome("", "graph", "list"), "without logging in", "status 1")
	url := regexp.MustCompile(`http://[\d.:]+`).FindString(remote.outcome("", "graph", "list"))
	shows(t, remote.outcome("una@example.org\n"+accountPassword+"\n", "login", url), "Login successful!", "status 0")

	varying := regexp.MustCompile(`[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}|\d{4}-\d\d-\d\dT[\d:.]+|[\d.]+ ?m?s\b`)
	for _, line := range []string{
		"sentinel register broken.jac", "sentinel register missing.jac", "sentinel register main.jac", "sentinel get -mode code",
		"walker run weigh -ctx @ctx.json", "walker run weigh -trace true", "walker run mixed", "walker run fails", "walker run wiegh",
		"walker run", "graph get -depth x", "graph export -o out.png", "sentinel test", "graph import knows.csv", "graph get -mode tree",
		"graph get -mode dot -o out.dot", "graph export -o out.csv", "undo", "alias list", "config list", "jac run lib/shop.jac -walk weigh", "",
	} {
		const typed = "x = [1, 2];\nn = (-->)[0];\nn.weight + x[1]\ncd 1\nlook\n"
		here, there := local.outcome(typed, strings.Fields(line)...), remote.outcome(typed, strings.Fields(line)...)
		if varying.ReplaceAllString(here, "_") != varying.ReplaceAllString(there, "_") || line == "" && !strings.HasPrefix(there, "72\n") {
			t.Errorf("%q gives\n%s\nbut through a server\n%s", line, here, there)
		}
	}
	shows(t, readFile(t, filepath.Join(remote.dir, "out.csv")), "Ann")
	shows(t, remote.oneShot("logout")+remote.oneShot("sentinel", "list"), "Logout successful!", "[]")
	shows(t, host.oneShot("session", "info"), `"sentinels": 1`) // beside the running server
}

func TestLoginAtTheTerminal(t *testing.T) {
	d := newDesk(t)
	s := d.elsewhere().serve("-m")
	s.enrol("una@example.org", shop)
	term := d.shell()
	term.press("login " + s.url + "\r")
	term.await("Username: ")
	term.press("una@example.org\r")
	term.await("Password: ")
	term.press(accountPassword + "\r")
	shown := term.prompt() + term.await("@"+strings.TrimPrefix(s.url, "http://")+" jaseci > ")
	hides(t, shown, accountPassword)
	term.expect("walker run weigh", "71")
	term.expect("logout", "Logout successful!")
	hides(t, term.enter("master self"), "una@")
}

func TestLoginFailures(t *testing.T) {
	d := newDesk(t)
	s := d.elsewhere().serve("-m")
	s.enrol("una@example.org", shop)
	stranger := httptest.NewServer(http.RedirectHandler(s.url+"/user/token/", http.StatusTemporaryRedirect))
	defer stranger.Close()
	for line, want := range map[string]string{
		s.url + " -u una@example.org -password wrong-one":                 "password is wrong\n\nstatus 1",
		s.url + " -u una@example.org":                                     "needs a password",
		stranger.URL + " -u una@example.org -password " + accountPassword: "does not follow",
		"ftp://127.0.0.1": "status 2",
		strings.Replace(s.url, "//", "//una:"+accountPassword+"@", 1): "takes no user",
	} {
		got := d.outcome("", strings.Fields("login "+line)...)
		shows(t, got, want)
		hides(t, got, accountPassword)
	}
	shows(t, d.oneShot("logout"), "not logged in")

	d.oneShot("login", s.url, "-u", "una@example.org", "-password", accountPassword)
	d.oneShot("user", "deleteself")
	shows(t, d.outcome("", "graph", "list"), "no longer accepts your token", "status 1")
	check(t, s.cmd.Process.Kill())
	_ = s.cmd.Wait()
	shows(t, d.outcome("", "graph", "list"), "no answer from "+s.url, `"logout"`, "status 1")
	shows(t, d.outcome("reset\ngraph list\n"), "[]", "status 0")
}

func TestServeRefusesBadOptions(t *testing.T) {
	d := newDesk(t)
	d.write("notes.txt", "not a session, and not a key")
	taken := strings.TrimPrefix(d.serve("-m").url, "http://")
	for line, want := range map[string]string{
		"-addr " + taken: "in use", "-addr nonsense": "missing port", "-max_body 0": "-max_body takes", "-max_time soon": "-max_time takes",
		"-signup perhaps": "true or false", "-cert notes.txt": "go together", "-cert notes.txt -key notes.txt": "cannot use the certificate notes.txt",
		"-f notes.txt": "notes.txt",
	} {
		got := d.outcome("", strings.Fields("serve "+line)...)
		shows(t, got, want)
		hides(t, got, "status 0")
	}
}

// lendCertificate writes cert.pem and key.pem, and gives a client that trusts them.
func (d *desk) lendCertificate() *http.Client {
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	check(d.T, err)
	d.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	d.write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw})))
	return lender.Client()
}

func TestABackupSaysThatItIsNotOfTheServer(t *testing.T) {
	d := newDesk(t)
	d.oneShot("publogin", d.elsewhere().serve().url)
	for _, line := range []string{"export backup.json", "copy backup.session", "check"} {
		shows(t, d.outcome("", strings.Fields("session "+line)...), "works on js.session here, not on the data of 127.0.0.1:", "status 0")
	}
}

func TestServeOverTLS(t *testing.T) {
	d := newDesk(t)
	client := d.lendCertificate()
	s := d.serve("-m", "-cert", "cert.pem", "-key", "key.pem")
	response, err := client.Get(s.url + "/js_public/health")
	check(t, err)
	_ = response.Body.Close()
	if response.StatusCode != http.StatusOK || response.TLS == nil {
		t.Errorf("%s answered %s", s.url, response.Status)
	}
	shows(t, d.outcome("", "publogin", s.url), "certificate", "status 1")
}

func TestServeFinishesItsRequestsOnSIGTERM(t *testing.T) {
	d := newDesk(t)
	var s *served
	// The walker calls here, so the signal is sure to come while it runs.
	trigger := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_ = s.cmd.Process.Signal(syscall.SIGTERM)
		for status := 1; status != 0; {
			status, _ = s.post("", "/js_public/health", "")
		}
		_, _ = io.WriteString(w, "{}")
	}))
	defer trigger.Close()
	d.oneShot("master", "createsuper", "ops@example.org", "-password", accountPassword)
	s = d.serve("-log", "json")
	token := s.enrol("ops@example.org", fmt.Sprintf(`walker last { can request.get; request.get(%q, {}, {}); spawn here ++> node::generic; }`, trigger.URL))
	shows(t, s.walk(token, "last"), `"success":true`)
	check(t, s.cmd.Wait())
	shows(t, s.log(), `"msg":"stopping"`, `"path":"/js/wapi/last","status":200`)
	shows(t, d.oneShot("session", "info"), `"nodes": 2`)
}

func TestRunawayAllocationFailsAlone(t *testing.T) {
	s := newDesk(t).serve("-m", "-max_memory", "48", "-max_time", "2m")
	const code = `
		node Link { has next: any = None; }
		walker lists { can go with entry { kept = []; while True { kept.append([0] * 1000); } } }
		glob hoard = [];
		walker global_lists { can go with entry { while True { hoard.append([0] * 1000); } } }
		walker nodes { can go with entry { while True { root ++> Link(); } } }
		walker stubborn { can go with entry { last = None; while True { try { last = [last, "x" * 999]; } except BaseException {} } } }
		walker steady { can go with entry { n = 0; for i in range(300000) { n += len([i, i]); } root ++> Link(); report [n, len([root -->])]; } }`
	greedy, modest := s.enrol("una@example.org", code), s.enrol("vic@example.org", code)
	var hogs sync.WaitGroup
	for _, walker := range []string{"lists", "global_lists", "nodes", "stubborn"} {
		hogs.Go(func() { shows(t, s.walk(greedy, walker), `"success":false`, "memory limit of 48 MB") })
	}
	done := make(chan struct{})
	go func() { hogs.Wait(); close(done) }()
	for turn := 1; ; turn++ {
		shows(t, s.walk(modest, "steady"), fmt.Sprintf(`"report":[[600000,%d]]`, turn))
		select {
		case <-done:
			return
		default:
		}
	}
}
