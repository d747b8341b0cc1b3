package lang

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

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
	case meantAsModern(files.main, classicErr, modernErr):
		return nil, dialect, modernErr
	}
	return nil, Classic, classicErr
}

// meantAsModern settles a file that neither parser accepts: by what only one
// dialect has, if it shows just one kind of that, or else by which parser read further.
func meantAsModern(main *source.File, classicErr, modernErr error) bool {
	classicMarks := regexp.MustCompile(`\b(node|edge|walker|graph)::\w|\bstd\.out\(|\bwalker init\b`)
	modernMarks := regexp.MustCompile(`(?m)^(with entry\b|(def|obj|class|enum|glob|impl|from|import from) |print\()`)
	if modern := modernMarks.MatchString(main.Text); modern != classicMarks.MatchString(main.Text) {
		return modern
	}
	return progress(modernErr, main) > progress(classicErr, main)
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
