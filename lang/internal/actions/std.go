package actions

import (
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/modules"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// defineStd defines the part of std that needs no session. The session lends the rest.
func defineStd(s *set) {
	s.define("out(*values)", func(t *value.Thread, a []value.Value) value.Value { return printLine(t, t.Stdout, a[0]) })
	s.define("err(*values)", func(t *value.Thread, a []value.Value) value.Value { return printLine(t, t.Stderr, a[0]) })
	s.define("log(*values)", func(t *value.Thread, a []value.Value) value.Value {
		line := joinText(t, a[0], "")
		if log := value.Local[Lent](t).Log; log != nil {
			log(line)
		}
		return value.Str(line)
	})
	s.define("input(prompt?)", input, "js_input")
	s.define("round(num, digits?)", func(t *value.Thread, a []value.Value) value.Value {
		return builtins.Round(t, a[0], a[1].Or(value.Int(0)))
	}, "js_round")
	s.define("sleep(secs)", func(t *value.Thread, a []value.Value) value.Value {
		return value.CallMethod(t, modules.Import(t, "time"), "sleep", a[0])
	})
	s.define("time_now()", func(*value.Thread, []value.Value) value.Value {
		return value.Str(time.Now().UTC().Format(graph.TimestampLayout))
	})
	s.define("sort_by_col(lst, col_num, reverse?)", sortByColumn)
	s.define("get_report()", func(t *value.Thread, _ []value.Value) value.Value { return rt.Reports(t) })
	s.define("clear_report()", kit.Void(func(t *value.Thread, _ []value.Value) { rt.ClearReports(t) }))
	s.define("clear_cache(all?)", func(*value.Thread, []value.Value) value.Value { return value.None }) // no cache is ever stale
}

func joinText(t *value.Thread, values value.Value, between string) string {
	texts := make([]string, len(values.Tuple()))
	for i, v := range values.Tuple() {
		texts[i] = rt.Text(t, v)
	}
	return strings.Join(texts, between)
}

func printLine(t *value.Thread, to io.Writer, values value.Value) value.Value {
	if _, err := io.WriteString(to, joinText(t, values, " ")+"\n"); err != nil {
		value.Abort(err)
	}
	return value.None
}

func input(t *value.Thread, a []value.Value) value.Value {
	line, err := t.Host.ReadLine(t.Context, rt.Text(t, a[0].Or(value.Str(""))))
	if t.Context.Err() != nil {
		value.Abort(t.Context.Err())
	} else if errors.Is(err, io.EOF) {
		value.Raise(value.EOFError, "std.input found the end of the input")
	} else if err != nil {
		value.RaiseOS(err)
	}
	return value.Str(line)
}

func sortByColumn(t *value.Thread, a []value.Value) value.Value {
	rows, column := slices.Clone(value.AsList(a[0], "lst").Items), a[1]
	key := value.NewBuiltin("column(row)", func(t *value.Thread, row []value.Value) value.Value {
		return value.GetItem(t, row[0], column)
	})
	builtins.Sort(t, rows, key.Value(), value.Truth(t, a[2].Or(value.False)))
	return value.NewList(rows)
}
