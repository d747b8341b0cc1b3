package shell

import (
	"context"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jsctl/jsctl/session"
)

// lookUpTime is the longest that a key or the banner waits for a busy session.
const lookUpTime = time.Second

// Candidate is a way to finish a word.
type Candidate struct {
	Text string // the whole word, unquoted
	Open bool   // more of the word is to come, as after a folder's name
}

// Complete gives the ways to finish partial, the word that follows the given ones on a command line.
func (s *Shell) Complete(ctx context.Context, words []string, partial string) []Candidate {
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	line := s.sketch(words)
	var found []Candidate
	switch {
	case line.awaited != nil:
		found = s.values(ctx, line, *line.awaited, partial)
	case strings.HasPrefix(partial, "-"):
		found = closed(s.flags(line, strings.HasPrefix(partial, "--")))
	case line.command != nil && line.command.Name == "help":
		found = closed(NextWords(s.service.Commands(), line.bare))
	default:
		found = closed(NextWords(s.service.Commands(), line.path))
		if len(found) == 0 && line.command != nil {
			found = s.bareValues(ctx, line, partial)
		}
	}
	return slices.DeleteFunc(found, func(c Candidate) bool {
		return !strings.HasPrefix(c.Text, partial) || harmless(c.Text) != c.Text || strings.ContainsAny(c.Text, "\n\t")
	})
}

// sketch is what can be told of a command line that is not finished.
type sketch struct {
	path, bare []string
	command    *Command
	args       map[string]string
	awaited    *session.Param // the flag whose value comes next
}

func (s *Shell) sketch(words []string) *sketch {
	line, commands := &sketch{args: map[string]string{}}, s.service.Commands()
	for _, word := range words {
		switch {
		case line.awaited != nil:
			line.args[line.awaited.Name], line.awaited = word, nil
		case strings.HasPrefix(word, "-"):
			if param, isSwitch, known := LookUpFlag(strings.TrimLeft(word, "-"), line.command, s.service.Options()); known && !isSwitch {
				line.awaited = &param
			}
		case line.bare == nil && slices.Contains(NextWords(commands, line.path), word):
			line.path = append(line.path, word)
			line.command, _ = Find(commands, line.path)
		default:
			line.bare = append(line.bare, word)
			if param, ok := line.command.BareParam(); ok {
				line.args[param.Name] = word
			}
		}
	}
	if line.command == nil && line.bare != nil {
		line.path = append(line.path, line.bare...) // which nothing follows
	}
	return line
}

func (s *Shell) flags(line *sketch, long bool) (names []string) {
	add := func(dashes string, params []session.Param) {
		for _, p := range params {
			if _, given := line.args[p.Name]; !given {
				names = append(names, dashes+p.Name)
			}
		}
	}
	if line.command != nil && !long {
		add("-", line.command.Params)
		return append(names, "-o")
	}
	if line.command != nil {
		add("--", line.command.Params)
	}
	add("--", s.service.Options().Params)
	return names
}

func (s *Shell) bareValues(ctx context.Context, line *sketch, partial string) []Candidate {
	param, ok := line.command.BareParam()
	if _, given := line.args[param.Name]; !ok || given {
		return closed(s.flags(line, false))
	}
	return s.values(ctx, line, param, partial)
}

func (s *Shell) values(ctx context.Context, line *sketch, param session.Param, partial string) []Candidate {
	switch {
	case param.Choices != nil:
		return closed(param.Choices)
	case param.Type == session.Bool:
		return closed([]string{"true", "false"})
	case (param.Type == session.Dict || param.Type == session.List) && strings.HasPrefix(partial, "@"):
		return files("@", partial[1:])
	}
	switch param.Complete {
	case session.CompleteFile:
		return files("", partial)
	case session.CompleteAlias:
		var aliases map[string]json.RawMessage
		_ = s.query(ctx, &aliases, "alias list") // here and below, what cannot be listed is not offered
		return closed(slices.Sorted(maps.Keys(aliases)))
	case session.CompleteWalker:
		return closed(names(s.list(ctx, "walker list", "snt", line.args["snt"])))
	case session.CompleteMaster:
		return closed(names(s.list(ctx, "master list")))
	case session.CompleteFields:
		return s.contextKeys(ctx, line, partial)
	case session.CompleteAction:
		return closed(s.texts(ctx, "actions list"))
	case session.CompleteSetting:
		return closed(s.texts(ctx, "config index"))
	}
	return nil
}

// listed is an item of a listing, as far as completion cares.
type listed struct {
	Name   string
	Fields []string
}

func (s *Shell) list(ctx context.Context, operation string, args ...string) (items []listed) {
	_ = s.query(ctx, &items, operation, args...)
	return items
}

func (s *Shell) texts(ctx context.Context, operation string, args ...string) (items []string) {
	_ = s.query(ctx, &items, operation, args...)
	return items
}

func names(items []listed) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = item.Name
	}
	return list
}

func closed(words []string) []Candidate {
	found := make([]Candidate, len(words))
	for i, word := range words {
		found[i].Text = word
	}
	return found
}

// contextKeys finishes the key that a JSON object has come to, with the fields of the line's walker.
func (s *Shell) contextKeys(ctx context.Context, line *sketch, partial string) (found []Candidate) {
	start := strings.LastIndexAny(partial, "{,") + 1
	start += len(partial[start:]) - len(strings.TrimLeft(partial[start:], " "))
	before := partial[:start]
	if partial == "" {
		before = "{"
	}
	for _, walker := range s.list(ctx, "walker list", "detailed", "true", "snt", line.args["snt"]) {
		if walker.Name != line.args["name"] && !strings.HasSuffix(line.args["wlk"], ":"+walker.Name) {
			continue
		}
		for _, field := range walker.Fields {
			if key := strconv.Quote(field) + ":"; !strings.Contains(before, key) {
				found = append(found, Candidate{Text: before + key + " ", Open: true})
			}
		}
	}
	return found
}

// files lists the folder that partial ends in. Hidden files are offered once a dot is typed.
func files(lead, partial string) (found []Candidate) {
	dir, base := filepath.Split(partial)
	entries, _ := os.ReadDir(dir + ".")
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, base) && (base != "" || name[0] != '.') {
			if info, err := os.Stat(dir + name); err == nil && info.IsDir() {
				found = append(found, Candidate{Text: lead + dir + name + "/", Open: true})
			} else {
				found = append(found, Candidate{Text: lead + dir + name})
			}
		}
	}
	return found
}
