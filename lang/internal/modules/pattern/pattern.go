// Package pattern is the module re.
//
// A pattern is checked and translated once, and matched by regexp2, which
// backtracks as Python does and stops at the run's time limit. regexp2 only
// searches, so matching at a place, matching whole and stepping past an empty
// match are each a variant of the pattern, compiled when first needed.
package pattern

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/dlclark/regexp2"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// anchoring says where a match must lie.
type anchoring uint8

const (
	anywhere anchoring = iota
	atStart
	whole
	pastStart // it may not be empty at the start
	anchorings
)

type pattern struct {
	source   Value // a string or bytes
	flags    int
	groups   int
	names    *value.Dict // of groups, with their numbers
	variants [2][anchorings]*regexp2.Regexp
}

// memory is what a run keeps between calls.
type memory struct {
	patterns map[patternKey]*pattern
	last     *subject
}

type patternKey struct {
	source string
	kind   value.Kind
	flags  int
}

const maxPatterns = 512

func isText(v Value) bool { return v.IsStr() || v.Kind() == value.KindBytes }

func compile(t *Thread, source, flags Value) *pattern {
	if p, ok := source.Object().(*pattern); ok {
		kit.Require(!value.Truth(t, flags), "cannot process flags argument with a compiled pattern")
		return p
	}
	if source = value.Unwrap(source); !isText(source) {
		value.Raise(value.TypeError, "first argument must be string or compiled pattern")
	}
	run, key := value.Local[memory](t), patternKey{source.Str(), source.Kind(), kit.IntOr(t, flags, 0)}
	if p := run.patterns[key]; p != nil {
		return p
	}
	if run.patterns == nil || len(run.patterns) >= maxPatterns {
		run.patterns = map[patternKey]*pattern{}
	}
	x := translate(characters(source), key.flags, true)
	p := &pattern{source: source, flags: x.flags, groups: x.groups, names: x.names}
	run.patterns[key] = p
	return p
}

func (p *pattern) variant(how anchoring, plain bool) *regexp2.Regexp {
	slot, flags := &p.variants[0][how], p.flags
	if plain {
		slot = &p.variants[1][how]
	}
	if *slot != nil {
		return *slot
	}
	if !p.source.IsStr() {
		flags |= asciiOnly
	}
	form := [anchorings]string{"%s)", `\G%s)`, `\G%s)\z`, `%s)(?!\G)`}[how]
	compiled, err := regexp2.Compile(fmt.Sprintf(form, scope(flags)+string(translate(characters(p.source), flags, plain).out)), 0)
	if err != nil {
		reason, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "error parsing regexp: "), " in `")
		value.Raise(errorClass, "%s", reason)
	}
	*slot = compiled
	return compiled
}

func characters(text Value) []rune {
	s := text.Str()
	if text.IsStr() && !text.IsASCII() {
		return []rune(s)
	}
	runes := make([]rune, len(s))
	for i := range runes {
		runes[i] = rune(s[i])
	}
	return runes
}

// subject is a text that is being searched.
type subject struct {
	text  Value
	runes []rune
}

// subject remembers the last text, since a scanner matches in the same one many times.
func (p *pattern) subject(t *Thread, text Value) *subject {
	switch text = value.Unwrap(text); {
	case !isText(text):
		value.Raise(value.TypeError, "expected string or bytes-like object, got '%s'", value.TypeName(text))
	case text.IsStr() && !p.source.IsStr():
		value.Raise(value.TypeError, "cannot use a bytes pattern on a string-like object")
	case p.source.IsStr() && !text.IsStr():
		value.Raise(value.TypeError, "cannot use a string pattern on a bytes-like object")
	}
	run := value.Local[memory](t)
	if run.last == nil || !run.last.text.Same(text) {
		run.last = &subject{text, characters(text)}
	}
	return run.last
}

func (s *subject) slice(from, to int) Value {
	switch {
	case !s.text.IsStr():
		return value.Bytes(s.text.Str()[from:to])
	case s.text.IsASCII():
		return value.ASCII(s.text.Str()[from:to])
	}
	return value.Str(string(s.runes[from:to]))
}

// like returns content as a string or as bytes, whichever model is.
func like(model Value, content string) Value {
	if model.IsStr() {
		return value.Str(content)
	}
	return value.Bytes(content)
}

// scanner finds the matches in a part of a subject, one after another.
type scanner struct {
	*pattern
	in       *subject
	at, stop int
	how      anchoring
}

// scan takes the arguments string, pos and endpos.
func (p *pattern) scan(t *Thread, text, from, to Value, how anchoring) scanner {
	s := p.subject(t, text)
	clamp := func(v Value, fallback int) int { return max(0, min(kit.IntOr(t, v, fallback), len(s.runes))) }
	return scanner{p, s, clamp(from, 0), clamp(to, len(s.runes)), how}
}

// clockSlack covers regexp2's coarse clock, so that a match ends only after the run's time is up.
const clockSlack = 500 * time.Millisecond

// next gives nil at the end.
func (s *scanner) next(t *Thread) *match {
	if t.Poll(); s.at > s.stop {
		return nil
	}
	engine := s.variant(s.how, s.in.text.IsStr() && s.in.text.IsASCII())
	engine.MatchTimeout = time.Duration(min(t.Limits.PatternSeconds, math.MaxInt32)) * time.Second
	if deadline, ok := t.Context.Deadline(); ok {
		engine.MatchTimeout = min(engine.MatchTimeout, time.Until(deadline)+clockSlack)
	}
	found, err := engine.FindRunesMatchStartingAt(s.in.runes[:s.stop], s.at)
	if err != nil {
		t.Poll()
		value.RaiseLimit(value.TimeoutError, "a pattern took more than %d seconds to match", "pattern", t.Limits.PatternSeconds)
	}
	if found == nil {
		s.at = s.stop + 1
		return nil
	}
	if s.at, s.how = found.Index+found.Length, anywhere; found.Length == 0 {
		s.how = pastStart
	}
	return &match{s.pattern, s.in, found}
}

func (p *pattern) Class() *value.Class { return patternClass }

func (p *pattern) Freeze(*Thread) (string, Value) {
	return "re.Pattern", value.Tuple(p.source, value.Int(p.flags))
}

func (p *pattern) Repr(t *Thread) string {
	var flags []string
	for i, name := range flagNames {
		if p.flags&flagValues[i]&^unicodeSet != 0 {
			flags = append(flags, "re."+name)
		}
	}
	return "re.compile(" + strings.TrimSuffix(value.Repr(t, p.source)+", "+strings.Join(flags, "|"), ", ") + ")"
}
