package modern

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jsctl/jsctl/lang/internal/exec"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// frontEnd takes text through every reader of this package, and the compiler. Each error must point into the text.
func frontEnd(t *testing.T, text string) error {
	t.Helper()
	hung := time.AfterFunc(time.Minute, func() { panic("the front end hangs") })
	defer hung.Stop()
	file, alone := source.NewFile("fuzz.jac", text), tree.Files{Nesting: value.DefaultLimits().CodeNesting}
	if _, err := ParseSnippet(file, alone, Detect); err != nil {
		requirePlaces(t, err)
	}
	program, _, err := Parse(file, alone, Detect)
	if err == nil {
		_, err = exec.Compile(program, exec.Hooks{})
	}
	if err != nil {
		requirePlaces(t, err)
	} else if _, findings := Check(file, alone, Detect); len(findings) > 0 {
		requirePlaces(t, findings)
	}
	return err
}

func requirePlaces(t *testing.T, err error) {
	t.Helper()
	var faults source.Errors
	if !errors.As(err, &faults) || len(faults) == 0 {
		t.Fatalf("not a list of faults: %v", err)
	}
	for _, fault := range faults {
		if fault.File == nil || fault.Start > fault.End || int(fault.End) > len(fault.File.Text) || fault.Error() == "" {
			t.Fatalf("%q has no place in the text: %d to %d", fault.Message, fault.Start, fault.End)
		}
	}
}

// programs gives the language's own tests, which between them use the whole grammar.
func programs(tb testing.TB) (texts []string) {
	tb.Helper()
	names, err := filepath.Glob("../../../testdata/jac/modern/*.jac")
	if err != nil || len(names) == 0 {
		tb.Fatalf("found no programs: %v", err)
	}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			tb.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	return texts
}

func FuzzFrontEnd(f *testing.F) {
	for _, text := range programs(f) {
		for declaration := range strings.SplitAfterSeq(text, "\n}\n") {
			f.Add(declaration)
		}
	}
	f.Fuzz(func(t *testing.T, text string) { _ = frontEnd(t, text) })
}

func TestUnfinishedPrograms(t *testing.T) {
	const stride = 211
	for _, text := range programs(t) {
		for end := len(text) % stride; end < len(text); end += stride {
			_ = frontEnd(t, text[:end])
		}
	}
}

func TestEndlessNestingIsRefused(t *testing.T) {
	for _, opening := range []string{
		"(", "[", "{", "-", "not ", "f(", "x[", "x.y.", "1 + ", "a ++> ", "1 < ", "1 if a else ", "lambda : ", "lambda x: (", `f"{`, `f"{x:{`, "<a>",
		"if a {", "if a {} else ", "def f {", "obj A {", "@d ", "with a, ", "match a { case [", "[x for x in y if ", "[-->(?a == ",
	} {
		t.Run(opening, func(t *testing.T) {
			if frontEnd(t, "with entry { "+strings.Repeat(opening, 6000)+"z; }") == nil {
				t.Error("it was accepted")
			}
		})
	}
}

func TestANamelessAbilityNeedsAnOwner(t *testing.T) {
	for _, text := range []string{"can with entry {}", "can with entry;", "@d can with N exit {}"} {
		if err := frontEnd(t, text); err == nil || !strings.Contains(err.Error(), "an ability belongs in") {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestTextMayEndWithinAnyLiteral(t *testing.T) {
	const text = `with entry { x = f"a{b!r:>{w}}{{\n\x41\u00e9\N" + rb'\'' + f'''{"q" if c else f"{d=}"}''' + 0x1f + 1.5e-3j; #* note *# }`
	for end := range len(text) {
		_ = frontEnd(t, text[:end])
	}
}
