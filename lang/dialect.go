package lang

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/classic"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// Dialect is a form of Jac. The empty one stands for whichever the source is in.
type Dialect string

// The dialects.
const (
	Classic Dialect = "classic" // Jaseci 1.3 and 1.4
	Paper   Dialect = "paper"   // Jac 0.7, with the rules of the data-spatial programming paper
	Modern  Dialect = "modern"  // Jac 0.8 and later
)

func parse(files *library, dialect Dialect) (*tree.Program, Dialect, error) {
	switch dialect {
	case "":
		return detect(files)
	case Classic:
		syntax, err := parseClassic(files)
		return syntax, Classic, err
	case Paper, Modern:
		return parseModern(files, dialect)
	}
	return nil, "", fmt.Errorf("%q is not a dialect; choose classic, paper or modern", dialect)
}

// detect takes the dialect whose parser accepts the file, or else reports the errors of the likelier one.
func detect(files *library) (*tree.Program, Dialect, error) {
	asClassic, classicErr := parseClassic(files)
	if classicErr == nil && looksClassic(asClassic) {
		return asClassic, Classic, nil
	}
	asModern, dialect, modernErr := parseModern(files, "")
	switch {
	case modernErr == nil:
		return asModern, dialect, nil
	case asClassic != nil: // it read the whole file
		return asClassic, Classic, classicErr
	case meantAsModern(files, progress(classicErr, files.main), progress(modernErr, files.main)):
		return nil, dialect, modernErr
	}
	return nil, Classic, classicErr
}

// meantAsModern settles a file that neither parser accepts, given how far each got.
func meantAsModern(files *library, asClassic, asModern int) bool {
	text := files.main.Text
	if asClassic == asModern {
		return classic.LooksModern(files.main, files.options.isAction)
	} else if asClassic < asModern || asClassic > len(text) {
		return asClassic < asModern
	}
	// Reading further says nothing if it ends at a declaration that only modern Jac has.
	read, rest := text[:asClassic], text[asClassic:]
	return strings.Count(read, "{") == strings.Count(read, "}") &&
		slices.Contains([]string{"with", "def", "obj", "class", "enum", "glob", "impl"}, rest[:source.WordLength(rest)])
}

// looksClassic settles a file that both parsers may accept.
func looksClassic(syntax *tree.Program) bool {
	return slices.ContainsFunc(syntax.Definitions, func(d tree.Definition) bool {
		words := strings.Join(strings.Fields(d.Text()), " ")
		bareEntry := strings.Contains(words, "with entry") && !strings.Contains(words, "can ")
		return d.Kind == "walker" && (d.Name == "init" || bareEntry)
	})
}

// progress says how far into the main file a parser got. A fault in an import is beyond all of it.
func progress(err error, main *source.File) int {
	var fault *source.Error
	if !errors.As(err, &fault) || fault.File != main {
		return math.MaxInt
	}
	return int(fault.Start)
}
