package session

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/jsctl/jsctl/session/internal/vault"
)

// savedLog holds, in one record, the last lines that earlier processes logged.
const savedLog vault.Table[[]logLine] = "log"

// The two logs.
const (
	coreLog = "core" // the machine's own
	appLog  = "app"  // std.log
)

// The levels of lines, as Python numbers them.
const (
	logInfo    = 20
	logWarning = 30
	logError   = 40
)

const (
	keptLogLines   = 500
	longestLogLine = 2000
)

type logLine struct {
	Log    string `msgpack:"log"`
	Time   int64  `msgpack:"time"` // microseconds since 1970
	Level  int    `msgpack:"level"`
	Source string `msgpack:"source"` // the function that logged it
	Text   string `msgpack:"text"`
}

func (l logLine) date() string { return time.UnixMicro(l.Time).Format("2006-01-02 15:04:05,000") }

func (l logLine) levelName() string {
	return map[int]string{logInfo: "INFO", logWarning: "WARNING", logError: "ERROR"}[l.Level]
}

func (l logLine) String() string {
	return fmt.Sprintf("%s - %s - %s: %s", l.date(), l.levelName(), l.Source, l.Text)
}

func loggerOperations() []Operation {
	which := choice("log", "which log: sys is the machine's own, app is std.log", "all", "sys", "app")
	return []Operation{{
		Name: "logger get", Topic: TopicMachine, Level: Admin,
		Summary: "Show recent lines of the logs",
		Help:    fmt.Sprintf("The session keeps the last %d lines.", keptLogLines),
		Example: "logger get -search 'order [0-9]+' -level INFO",
		Params: []Param{
			optional(Text, "search", "", "a regular expression that the lines must match"),
			optional(Text, "level", "", "show only lines of this level: INFO, WARNING or ERROR"),
		},
		run: loggerGet,
	}, {
		Name: "logger list", Topic: TopicMachine, Level: Admin,
		Summary: "List where each log goes",
		Example: "logger list",
		run: func(c *call) (any, error) {
			return object{{coreLog, c.handlerNames(coreLog)}, {appLog, c.handlerNames(appLog)}}, nil
		},
	}, {
		Name: "logger http connect", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Send each later log line to a web server",
		Help:    "Each line is one form POST with the fields of a Python log record. A failure to deliver is a warning, and never fails a command.",
		Example: "logger http connect localhost -port 9000 -url /logs -log app",
		Params: []Param{
			required(Text, "host", "the server's name or address").bare(), required(Int, "port", "its port"),
			required(Text, "url", "the path to post to"), which,
		},
		run: loggerHTTPConnect,
	}, {
		Name: "logger http clear", Topic: TopicMachine, Level: Admin, Writes: true,
		Summary: "Stop sending log lines to web servers",
		Example: "logger http clear",
		Params:  []Param{which},
		run:     loggerHTTPClear,
	}}
}

func loggerGet(c *call) (any, error) {
	pattern, err := regexp.Compile(c.text("search"))
	if err != nil {
		return nil, usagef("-search: %v", err)
	}
	saved, _ := savedLog.Get(c.tx, vault.Shared, "")
	var found []object
	for _, line := range lastLines(slices.Concat(saved, c.session.log.recent(), c.logged)) {
		if level := c.text("level"); (level == "" || strings.EqualFold(level, line.levelName())) && pattern.MatchString(line.String()) {
			found = append(found, object{{"date", line.date()}, {"level", line.levelName()}, {"log", line.String()}})
		}
	}
	return found, nil
}

// log records a line, to be kept and delivered once the transaction has ended.
func (c *call) log(log string, level int, source, text string) logLine {
	line := logLine{Log: log, Time: time.Now().UnixMicro(), Level: level, Source: source, Text: text}
	if c.logged == nil {
		c.copyShared()
		c.handlers = records(c, logHandlers, vault.Shared)
	}
	if c.logged = append(c.logged, line); len(c.logged) > 2*maxDelivered {
		c.logged = slices.Clone(c.logged[maxDelivered:])
	}
	return line
}

// publishLog passes on what the call logged.
func (c *call) publishLog(wrote bool) {
	if c.transaction != nil && len(c.logged) > 0 {
		c.session.log.add(c.logged, wrote)
		c.session.log.add(c.deliverLog(), wrote)
	}
}

// logBook holds the lines of this process. They are saved when the session is
// closed, so that logging makes no command write, and no two users conflict.
type logBook struct {
	mutex sync.Mutex
	lines []logLine
	worth bool // a command that may write has logged; nothing else may create or change a session
}

func lastLines(lines []logLine) []logLine { return lines[max(0, len(lines)-keptLogLines):] }

func (b *logBook) add(lines []logLine, worthSaving bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for _, line := range lastLines(lines) {
		if len(line.Text) > longestLogLine {
			line.Text = strings.ToValidUTF8(line.Text[:longestLogLine], "") + "..."
		}
		b.lines = append(b.lines, line)
	}
	b.lines, b.worth = lastLines(b.lines), b.worth || worthSaving
}

func (b *logBook) recent() []logLine {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Clone(b.lines)
}

// take empties the book, and returns its lines if they are worth saving.
func (b *logBook) take() (lines []logLine) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.worth {
		lines = b.lines
	}
	b.lines, b.worth = nil, false
	return lines
}

func (b *logBook) save(v *vault.Vault) error {
	lines := b.take()
	if lines == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	return v.Run(ctx, vault.Write, func(tx *vault.Tx) error {
		saved, _ := savedLog.Get(tx, vault.Shared, "")
		savedLog.Put(tx, vault.Shared, "", lastLines(append(saved, lines...)))
		return nil
	})
}
