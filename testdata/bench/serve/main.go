// Serve measures "jsctl serve" with wrk, against a bare net/http handler that returns the same JSON.
//
//	go run ./testdata/bench/serve [-rounds N] [-seconds N] [-jsctl PATH] [-postgres URL]
//
// In each round the bare handler and every case take their turn, and a case's share is the median
// over the rounds, so a busy moment counts little. The database must be empty, or have been
// filled by this command. The exit status is 1 if an answer is wrong or the goal is missed.
package main

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	connections = 16
	// goal is the least share of the bare handler's rate that reading a file session must reach.
	goal = 0.25

	program = `
node item { has weight; }
walker init { for i = 0 to i < 5 by i += 1: spawn here ++> node::item(weight = i); }
walker read { has total = 0; take -->; item { total += here.weight; } with exit { report total; } }
walker write { spawn here ++> node::item(weight = 1); }`

	// script has wrk send with each token in turn, and count the answers that are no success.
	script = `
local requests, turn, threads = {}, 0, {}
failed = 0
function setup(thread) table.insert(threads, thread) end
function init(args)
  for i = 2, #args do
    requests[i - 1] = wrk.format("POST", nil, {["Authorization"] = "token " .. args[i], ["Content-Type"] = "application/json"}, args[1])
  end
end
function request() turn = turn % #requests + 1; return requests[turn] end
function response(status, headers, body) if not body:find('"success":true', 1, true) then failed = failed + 1 end end
function done(summary) io.write("\nresult ", summary.requests / summary.duration * 1e6, " ", threads[1]:get("failed"), "\n") end`
)

// load is one row of the table.
type load struct {
	name, url, walker string
	tokens            []string
	rates, shares     []float64
}

type bench struct {
	rounds, seconds      int
	jsctl, postgres, dir string
	servers              []*exec.Cmd
}

func main() {
	b := new(bench)
	flag.IntVar(&b.rounds, "rounds", 5, "how many turns each case gets")
	flag.IntVar(&b.seconds, "seconds", 2, "the length of a turn")
	flag.StringVar(&b.jsctl, "jsctl", "", "the binary to measure (default: build one)")
	flag.StringVar(&b.postgres, "postgres", "", "the URL of a database to measure too")
	flag.Parse()
	if err := b.run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run() (err error) {
	if b.dir, err = os.MkdirTemp("", "jsctl-bench"); err != nil {
		return err
	}
	defer b.close()
	if b.jsctl == "" {
		b.jsctl = filepath.Join(b.dir, "jsctl")
		if output, err := exec.Command("go", "build", "-o", b.jsctl, "./cmd/jsctl").CombinedOutput(); err != nil {
			return fmt.Errorf("building jsctl: %w\n%s", err, output)
		}
	}
	loads, err := b.loadsOn("file", filepath.Join(b.dir, "js.session"))
	if err == nil && b.postgres != "" {
		var more []*load
		more, err = b.loadsOn("PostgreSQL", b.postgres)
		loads = append(loads, more...)
	}
	if err != nil {
		return err
	}
	read := loads[0]
	answer, err := post(read.url, read.tokens[0], map[string]string{"name": read.walker})
	if err != nil {
		return err
	}
	bare := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(answer)
	}))
	defer bare.Close()
	if err := b.compare(slices.Insert(loads, 0, &load{name: "bare net/http handler", url: bare.URL, walker: read.walker, tokens: read.tokens})); err != nil {
		return err
	}
	if share := median(read.shares); share < goal {
		return fmt.Errorf("%s reached %.2f of the bare rate, and the goal is %.2f", read.name, share, goal)
	}
	return nil
}

func (b *bench) close() {
	for _, server := range b.servers {
		_ = server.Process.Kill()
		_ = server.Wait()
	}
	_ = os.RemoveAll(b.dir)
}

// loadsOn starts a server, with its request log on, and makes the users of its cases.
func (b *bench) loadsOn(store, location string) ([]*load, error) {
	server := exec.Command(b.jsctl, "-f", location, "serve", "-addr", "127.0.0.1:0")
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, err
	}
	b.servers = append(b.servers, server)
	banner, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		return nil, fmt.Errorf("the server on the %s session did not start", store)
	}
	url := strings.TrimSpace(banner[strings.LastIndexByte(banner, ' '):])
	tokens := make([]string, 2+connections)
	for i := range tokens {
		if tokens[i], err = enrol(url); err != nil {
			return nil, err
		}
	}
	url += "/js/walker_run"
	return []*load{
		{name: store + ": read", url: url, walker: "read", tokens: tokens[:1]},
		{name: store + ": write, one graph", url: url, walker: "write", tokens: tokens[1:2]},
		{name: fmt.Sprintf("%s: write, %d users", store, connections), url: url, walker: "write", tokens: tokens[2:]},
	}, nil
}

// enrol makes a user with the program, and gives the token.
func enrol(url string) (string, error) {
	credentials := map[string]string{"email": rand.Text() + "@example.org", "password": rand.Text()}
	_, creating := post(url+"/user/create/", "", credentials)
	answer, err := post(url+"/user/token/", "", credentials)
	var granted struct{ Token string }
	if err = cmp.Or(creating, err, json.Unmarshal(answer, &granted)); err == nil {
		_, err = post(url+"/js/sentinel_register", granted.Token, map[string]string{"code": program})
	}
	return granted.Token, err
}

func post(url, token string, body map[string]string) ([]byte, error) {
	data, _ := json.Marshal(body) // strings always encode
	request, err := http.NewRequest(http.MethodPost, url, strings.NewReader(string(data)))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "token "+token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	answer, err := io.ReadAll(response.Body)
	if response.StatusCode > http.StatusCreated || strings.Contains(string(answer), `"success":false`) {
		err = fmt.Errorf("%s answered %s", url, answer)
	}
	return answer, err
}

// compare measures the loads against the first, and prints the table.
func (b *bench) compare(loads []*load) error {
	lua := filepath.Join(b.dir, "load.lua")
	if err := os.WriteFile(lua, []byte(script), 0o600); err != nil {
		return err
	}
	for round := range max(b.rounds, 1) {
		for _, l := range loads {
			rate, err := b.measure(lua, l)
			if err != nil {
				return fmt.Errorf("%s: %w", l.name, err)
			}
			l.rates = append(l.rates, rate)
			l.shares = append(l.shares, rate/loads[0].rates[round])
		}
	}
	fmt.Println("| case | requests a second | share of the bare rate (least to most) |\n| --- | ---: | --- |")
	for _, l := range loads {
		fmt.Printf("| %s | %.0f | %.3f (%.3f to %.3f) |\n", l.name, median(l.rates), median(l.shares), slices.Min(l.shares), slices.Max(l.shares))
	}
	return nil
}

func (b *bench) measure(lua string, l *load) (rate float64, err error) {
	args := []string{"-t1", fmt.Sprint("-c", connections), fmt.Sprint("-d", b.seconds), "-s", lua, l.url, "--", fmt.Sprintf(`{"name":%q}`, l.walker)}
	output, err := exec.Command("wrk", append(args, l.tokens...)...).CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("wrk: %w\n%s", err, output)
	}
	var failed int
	_, result, _ := strings.Cut(string(output), "\nresult ")
	if _, err := fmt.Sscan(result, &rate, &failed); err != nil || failed > 0 {
		return 0, errors.New("not every request succeeded:\n" + string(output))
	}
	return rate, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
