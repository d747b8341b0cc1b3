package shell

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

const (
	historyLimit      = 2000    // entries
	longestRemembered = 8 << 10 // bytes of one entry
)

// history is the file of past entries, one a line, that only its owner can read.
// Several shells may append to it at once. A shell works without it, so its errors are dropped.
type history struct {
	path string // empty if none is kept
}

func findHistory() history {
	if path, set := os.LookupEnv("JSCTL_HISTORY"); set {
		return history{path}
	}
	state := os.Getenv("XDG_STATE_HOME")
	if runtime.GOOS == "windows" {
		state = os.Getenv("LocalAppData")
	}
	if state == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return history{}
		}
		state = filepath.Join(home, ".local", "state")
	}
	return history{filepath.Join(state, "jsctl", "history")}
}

// load gives the newest entries, oldest first, and trims a file that has grown to twice the limit.
func (h history) load() []string {
	if info, err := os.Stat(h.path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	text, err := os.ReadFile(h.path)
	if err != nil {
		return nil
	}
	entries := strings.FieldsFunc(harmless(string(text)), func(r rune) bool { return r == '\n' })
	newest := entries[max(0, len(entries)-historyLimit):]
	if len(entries) > 2*historyLimit {
		_ = os.WriteFile(h.path, []byte(strings.Join(newest, "\n")+"\n"), 0o600)
	}
	return newest
}

func (h history) add(entry string) {
	if h.path == "" || os.MkdirAll(filepath.Dir(h.path), 0o700) != nil {
		return
	}
	file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return
	}
	_, _ = file.WriteString(entry + "\n")
	_ = file.Close()
}

// holdsSecret reports whether an entry may hold a password or a key. It errs on the side of
// forgetting, since a mistyped command or a field of -ctx holds one as well as -password does.
func (s *Shell) holdsSecret(entry string) bool {
	lower := strings.ToLower(entry)
	for _, sign := range []string{"passw", "secret", "token", "api_key", "apikey"} {
		if strings.Contains(lower, sign) {
			return true
		}
	}
	words := strings.Fields(entry)
	command, _ := Find(s.service.Commands(), words)
	for _, word := range words {
		if _, address, isURL := strings.Cut(word, "://"); isURL && strings.Contains(address, "@") {
			return true
		}
		if command != nil && strings.HasPrefix(word, "-") {
			name, _, _ := strings.Cut(strings.TrimLeft(word, "-"), "=")
			if param, _ := command.Param(name); param.Secret {
				return true
			}
		}
	}
	return false
}
