package session

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/session/internal/vault"
)

// logHandlers holds the web servers that get log lines.
const logHandlers vault.Table[logHandler] = "log_handler"

type logHandler struct {
	Log string `msgpack:"log"`
	URL string `msgpack:"url"`
}

func (h logHandler) key() string { return h.Log + " " + h.URL }

const (
	// maxDelivered is how many of one command's last lines are sure to be kept for sending.
	maxDelivered = 10_000
	// deliveryTime bounds the sending of one command's lines to one server.
	deliveryTime = 3 * time.Second
)

// chosenLogs lists the logs that -log stands for.
func (c *call) chosenLogs() []string {
	return map[string][]string{"sys": {coreLog}, "app": {appLog}, "all": {coreLog, appLog}}[c.text("log")]
}

func loggerHTTPConnect(c *call) (any, error) {
	port := c.number("port")
	if port < 1 || port > 65535 {
		return nil, usagef("-port must be from 1 to 65535, not %d", port)
	}
	server := net.JoinHostPort(c.text("host"), strconv.Itoa(port))
	address := "http://" + server + "/" + strings.TrimPrefix(c.text("url"), "/")
	if parsed, err := url.Parse(address); err != nil || parsed.Host != server || parsed.Hostname() == "" {
		return nil, usagef("-host, -port and -url make %q, which is not a web address", address)
	}
	for _, log := range c.chosenLogs() {
		handler := logHandler{Log: log, URL: address}
		logHandlers.Put(c.tx, vault.Shared, handler.key(), handler)
	}
	return said("%d http handlers added!", len(c.chosenLogs())), nil
}

func loggerHTTPClear(c *call) (any, error) {
	removed := 0
	for _, log := range c.chosenLogs() {
		for _, entry := range logHandlers.Scan(c.tx, vault.Shared, log+" ") {
			logHandlers.Delete(c.tx, vault.Shared, entry.Name)
			removed++
		}
	}
	return said("%d http handlers removed!", removed), nil
}

func (c *call) handlerNames(log string) []string {
	names := []string{"standard error"}
	for _, entry := range logHandlers.Scan(c.tx, vault.Shared, log+" ") {
		names = append(names, entry.Record.URL)
	}
	return names
}

// deliverLog posts the call's lines to the servers that asked for them, giving up on each
// server at its first failure. It returns a warning for each one that it gave up on.
func (c *call) deliverLog() (warnings []logLine) {
	wanted := map[string][]string{}
	for _, handler := range c.handlers {
		wanted[handler.URL] = append(wanted[handler.URL], handler.Log)
	}
	for _, address := range slices.Sorted(maps.Keys(wanted)) {
		lines := slices.DeleteFunc(slices.Clone(c.logged), func(l logLine) bool { return !slices.Contains(wanted[address], l.Log) })
		sent, err := postLines(c.ctx, c.serviceHost(), address, lines)
		if err == nil || c.ctx.Err() != nil {
			continue
		}
		shown, _, _ := strings.Cut(address, "?") // a query may hold a key
		text := fmt.Sprintf("%d of %d log lines did not reach %s: %v", len(lines)-sent, len(lines), shown, err)
		warnings = append(warnings, logLine{Log: coreLog, Time: time.Now().UnixMicro(), Level: logWarning, Source: "logger", Text: text})
		if !c.req.Caller.Remote {
			c.warn("%s", text)
		}
	}
	return warnings
}

func postLines(ctx context.Context, h host.Host, address string, lines []logLine) (sent int, err error) {
	ctx, cancel := context.WithTimeoutCause(ctx, deliveryTime, fmt.Errorf("timed out after %v", deliveryTime))
	defer cancel()
	for i, line := range lines {
		if err := postLine(ctx, h, address, line); err != nil {
			return i, cmp.Or(context.Cause(ctx), err)
		}
	}
	return len(lines), nil
}

func postLine(ctx context.Context, h host.Host, address string, line logLine) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, strings.NewReader(pythonRecord(line).Encode()))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	answer, err := h.RoundTrip(request)
	if err != nil {
		return err
	}
	_, _ = io.CopyN(io.Discard, answer.Body, 1<<16) // so that the connection can be used again
	return answer.Body.Close()
}

// pythonRecord gives the fields that Python's HTTPHandler sends, which receivers are written for.
func pythonRecord(line logLine) url.Values {
	form := url.Values{}
	for name, text := range map[string]string{
		"name": line.Log, "msg": line.Text, "message": line.Text, "funcName": line.Source,
		"levelname": line.levelName(), "levelno": strconv.Itoa(line.Level),
		"created": fmt.Sprintf("%d.%06d", line.Time/1e6, line.Time%1e6), "asctime": line.date(),
		"msecs": fmt.Sprintf("%d.%03d", line.Time%1e6/1e3, line.Time%1e3), "relativeCreated": "0.0",
		"args": "()", "exc_info": "None", "exc_text": "None", "stack_info": "None",
		"pathname": "jsctl", "filename": "jsctl", "module": "jsctl", "lineno": "0",
		"thread": "0", "threadName": "MainThread", "process": strconv.Itoa(os.Getpid()), "processName": "MainProcess",
	} {
		form.Set(name, text)
	}
	return form
}
