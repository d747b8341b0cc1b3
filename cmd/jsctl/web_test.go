package main

import (
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// webCommand starts a server on loopback until the script ends. "web NAME" sets $NAME to the address
// of [testSite], and "web NAME FILE.py" to that of the FastAPI app in the file. "! web NAME" sets it
// to the address of a server that has stopped.
func webCommand(ts *testscript.TestScript, negated bool, args []string) {
	switch {
	case len(args) == 1:
		server := httptest.NewServer(testSite())
		ts.Setenv(args[0], server.URL)
		if ts.Defer(server.Close); negated {
			server.Close()
		}
	case len(args) == 2 && !negated:
		address, stop, err := startFastAPI(ts.MkAbs("."), args[1])
		ts.Check(err)
		ts.Defer(stop)
		ts.Setenv(args[0], address)
	default:
		ts.Fatalf("usage: [!] web NAME [FILE.py]")
	}
}

// startFastAPI serves the "app" of a Python file. The socket is opened here, so requests may be sent at once.
func startFastAPI(dir, file string) (address string, stop func(), err error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = listener.Close() }()
	socket, err := listener.File()
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = socket.Close() }()

	cmd := exec.Command(testPython(), "-m", "uvicorn", strings.TrimSuffix(file, ".py")+":app", "--fd", "3", "--log-level", "critical")
	cmd.Dir, cmd.ExtraFiles, cmd.Stderr = dir, []*os.File{socket}, os.Stderr
	stop = func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
	return "http://" + listener.Addr().String(), stop, cmd.Start()
}

// testSite has these pages:
//
//	/echo                           describes the request
//	/form                           describes each part of a multipart form
//	/say/ANY?text=&type=&status=    answers as the query says
//	/moved                          redirects to /echo
//	/endless, /silent               never finish, with and without output
func testSite() http.Handler {
	site := http.NewServeMux()
	site.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		_ = json.NewEncoder(w).Encode([]string{r.Method, r.Header.Get("Content-Type"), r.Header.Get("X-Note"), string(body)})
	})
	site.HandleFunc("/form", describeForm)
	site.HandleFunc("/say/", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", r.FormValue("type"))
		if status, err := strconv.Atoi(r.FormValue("status")); err == nil {
			w.WriteHeader(status)
		}
		_, _ = io.WriteString(w, r.FormValue("text"))
	})
	site.Handle("/moved", http.RedirectHandler("/echo", http.StatusTemporaryRedirect))
	site.HandleFunc("/endless", func(w http.ResponseWriter, _ *http.Request) {
		for err := error(nil); err == nil; {
			_, err = w.Write(make([]byte, 1<<12))
		}
	})
	site.HandleFunc("/silent", func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // only then does the server notice that the caller has gone
		<-r.Context().Done()
	})
	return site
}

func describeForm(w http.ResponseWriter, r *http.Request) {
	form, err := r.MultipartReader()
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	var parts [][]string
	for part, err := form.NextPart(); err == nil; part, err = form.NextPart() {
		content, _ := io.ReadAll(part)
		parts = append(parts, []string{part.FormName(), part.FileName(), part.Header.Get("Content-Type"), string(content)})
	}
	_ = json.NewEncoder(w).Encode(parts)
}
