package session

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
)

// code returns the text of the call's Code argument.
func (c *call) code(param string) (string, error) {
	text := c.text(param)
	if !c.flag("encoded") {
		return text, nil
	}
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(text), ""), "="))
	if err != nil {
		return "", fmt.Errorf("%s is not base64, though -encoded says so: %w", cmp.Or(c.codeFile, "-"+param), err)
	}
	return source.Decode(data)
}

// isBuilt reports whether the call's code is a .jir document rather than source.
func (c *call) isBuilt() bool {
	return c.text("mode") == "ir" || strings.EqualFold(filepath.Ext(c.codeFile), builtExtension)
}

// compile turns the call's Code argument into a program. Errors call it name, unless it came from a file.
func (c *call) compile(param, name string) (*lang.Program, error) {
	text, err := c.code(param)
	if err != nil {
		return nil, err
	}
	if name = cmp.Or(c.codeFile, name); !c.isBuilt() {
		return lang.Compile(name, text, c.compileOptions())
	}
	bundle, err := readBuilt(name, text)
	if err != nil {
		return nil, err
	}
	return lang.Load(bundle)
}

// codeFolder gives the whole path of the folder that the call's code came from, or "" if it came from no file.
func (c *call) codeFolder() string {
	switch {
	case c.has("code_dir"):
		return c.absolute(c.text("code_dir"))
	case c.codeFile != "":
		return c.absolute(filepath.Dir(c.codeFile))
	}
	return ""
}

// absolute makes a path mean the same to later commands, which may run in other folders.
func (c *call) absolute(path string) string {
	if folder, err := c.req.host().Getwd(); err == nil && !filepath.IsAbs(path) {
		return filepath.Join(folder, path)
	}
	return path
}

func (c *call) compileOptions() lang.Options {
	options := lang.Options{Dialect: lang.Dialect(c.text("dialect")), Dir: c.text("code_dir"), Nesting: c.req.limits().CodeNesting}
	if c.distrusted() {
		return options
	}
	read := func(path string) ([]byte, error) {
		data, err := readFile(c.req.host(), path, int64(c.req.limits().SourceBytes))
		if errors.Is(err, host.ErrWithheld) {
			err = fs.ErrNotExist
		}
		return data, err
	}
	options.Read = func(path string) ([]byte, error) {
		data, err := read(path)
		if errors.Is(err, fs.ErrNotExist) && options.Dir != "" && !c.has("code_dir") {
			return read(filepath.Join(filepath.Dir(c.codeFile), path))
		}
		return data, err
	}
	options.List = func(folder string) (names []string) {
		entries, _ := c.req.host().ReadDir(folder) // a folder that cannot be listed adds no files
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
		return names
	}
	return options
}

// distrusted reports whether code that comes with this call must be kept from the host.
func (c *call) distrusted() bool {
	return c.req.Caller.Remote && !c.me.Super || c.within != nil && c.within.sealed
}

const (
	builtExtension = ".jir"
	builtFormat    = 1
)

// built is a .jir document: a program with all its imports.
type built struct {
	Format int `json:"jir"`
	lang.Bundle
}

func builtJSON(bundle lang.Bundle) object {
	var files []object
	for _, file := range bundle.Files {
		files = append(files, object{{"name", file.Name}, {"text", file.Text}})
	}
	return object{{"jir", builtFormat}, {"dialect", string(bundle.Dialect)}, {"files", files}}
}

func readBuilt(name, text string) (lang.Bundle, error) {
	var document built
	err := json.Unmarshal([]byte(text), &document)
	switch {
	case document.Format == 0 && strings.Contains(text, `"gram_hash"`):
		err = errors.New(`it was built by the Python jsctl, for one grammar only; build it again from its source with "jac build"`)
	case err != nil:
	case document.Format > builtFormat:
		err = fmt.Errorf("its format is %d, and this jsctl reads format %d", document.Format, builtFormat)
	case document.Format != builtFormat || len(document.Files) == 0:
		err = errors.New(`it lacks "jir" or "files"`)
	}
	if err != nil {
		return lang.Bundle{}, fmt.Errorf("%s is not a usable .jir document: %w", name, err)
	}
	return document.Bundle, nil
}

// signature names a program by its content.
func signature(bundle lang.Bundle) string {
	hash := sha256.New()
	_, _ = fmt.Fprintf(hash, "%s\n", bundle.Dialect)
	for _, file := range bundle.Files {
		_, _ = fmt.Fprintf(hash, "%q %d\n%s", file.Name, len(file.Text), file.Text)
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// programCache keeps compiled programs by signature, for a shell or a server.
type programCache struct {
	mutex    sync.RWMutex
	programs map[string]*lang.Program
}

const cachedPrograms = 128

func (p *programCache) get(signature string) *lang.Program {
	p.mutex.RLock()
	defer p.mutex.RUnlock()
	return p.programs[signature]
}

func (p *programCache) put(signature string, program *lang.Program) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.programs == nil {
		p.programs = map[string]*lang.Program{}
	}
	for old := range p.programs { // a map's order is random, and so is the choice
		if len(p.programs) < cachedPrograms {
			break
		}
		delete(p.programs, old)
	}
	p.programs[signature] = program
}
