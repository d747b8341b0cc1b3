package value

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/source"
)

// ParamKind says how an argument may be given.
type ParamKind uint8

// The kinds of parameter, in the order in which they are declared.
const (
	PositionalOnly ParamKind = iota
	Ordinary
	RestPositional // *args
	KeywordOnly
	RestKeyword // **kwargs
)

// Param is one parameter of a function.
type Param struct {
	Name       string
	Kind       ParamKind
	Optional   bool
	Annotation string // its type, as written
	Sem        string
}

// Signature is the parameters of a function.
type Signature struct {
	Params  []Param
	Returns string // the result's type, as written

	positional    int // how many parameters can be given by position
	required      int // how many arguments a call without keywords needs
	implied       int // how many arguments, such as self, are counted in messages but are not among the Params
	rest, restKey int // the index of *args and **kwargs, or -1
}

// NewSignature returns the signature that has these parameters.
func NewSignature(params []Param) *Signature {
	s := &Signature{Params: params, rest: -1, restKey: -1}
	for i, p := range params {
		switch p.Kind {
		case RestPositional:
			s.rest = i
			continue
		case RestKeyword:
			s.restKey = i
			continue
		case PositionalOnly, Ordinary:
			s.positional++
		}
		if !p.Optional {
			s.required = i + 1
		}
	}
	return s
}

func parseSignature(text string) (string, *Signature) {
	name, list, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	var params []Param
	kind := Ordinary
	for word := range strings.SplitSeq(list, ",") {
		switch word = strings.TrimSpace(word); {
		case word == "":
		case word == "/":
			for i := range params {
				params[i].Kind = PositionalOnly
			}
		case strings.HasPrefix(word, "**"):
			params = append(params, Param{Name: word[2:], Kind: RestKeyword})
		case strings.HasPrefix(word, "*"):
			if word != "*" {
				params = append(params, Param{Name: word[1:], Kind: RestPositional})
			}
			kind = KeywordOnly
		default:
			word, optional := strings.CutSuffix(word, "?")
			params = append(params, Param{Name: word, Kind: kind, Optional: optional})
		}
	}
	return name, NewSignature(params)
}

// IsPlain reports whether every parameter takes one argument by position.
func (s *Signature) IsPlain() bool { return s.positional == len(s.Params) }

// Accepts reports whether n positional arguments bind to the first n parameters, with none left wanting.
func (s *Signature) Accepts(n int) bool { return s.required <= n && n <= s.positional }

// Pad binds arguments that s [Signature.Accepts] where they lie, by appending to them.
func (s *Signature) Pad(args []Value) []Value {
	for len(args) < len(s.Params) {
		args = append(args, Unset)
	}
	if s.rest >= 0 {
		args[s.rest] = Tuple()
	}
	return args
}

// Sources is [Signature.Bind] worked out ahead, for calls with that many arguments, of which the last have the given
// names. For each parameter it gives the index of its argument, or -1 if there is none. It reuses room.
// It is not ok if such a call would fail, or if the signature has *args or **kwargs.
func (s *Signature) Sources(room []int, count int, names []string) (sources []int, ok bool) {
	positional := count - len(names)
	if s.rest >= 0 || s.restKey >= 0 || positional > s.positional {
		return room, false
	}
	sources, unused := room[:0], count
	for i, p := range s.Params {
		switch named := slices.Index(names, p.Name); {
		case i < positional:
			sources, unused = append(sources, i), unused-1
		case named >= 0 && p.Kind != PositionalOnly:
			sources, unused = append(sources, positional+named), unused-1
		case p.Optional:
			sources = append(sources, -1)
		default:
			return sources, false
		}
	}
	return sources, unused == 0
}

// Bind puts the arguments of a call into bound, which has an unset entry for
// each parameter. It raises TypeError, naming the function, if they do not fit.
func (s *Signature) Bind(function string, args []Value, names []string, bound []Value) {
	positional, named := args[:len(args)-len(names)], args[len(args)-len(names):]
	taken := copy(bound[:s.positional], positional)
	if s.rest >= 0 {
		bound[s.rest] = Tuple(slices.Clone(positional[taken:])...)
	} else if taken < len(positional) {
		s.raiseTooMany(function, len(positional))
	}
	for i, name := range names {
		s.bindKeyword(function, name, named[i], bound)
	}
	for i := taken; i < s.required; i++ {
		if s.lacks(i, bound) {
			s.raiseMissing(function, bound)
		}
	}
}

func (s *Signature) lacks(i int, bound []Value) bool {
	return !bound[i].IsSet() && !s.Params[i].Optional && i != s.restKey
}

// Index returns the place of the parameter that a keyword names, or -1.
func (s *Signature) Index(keyword string) int {
	for i := range s.Params {
		if p := &s.Params[i]; p.Name == keyword && (p.Kind == Ordinary || p.Kind == KeywordOnly) {
			return i
		}
	}
	return -1
}

func (s *Signature) bindKeyword(function, name string, v Value, bound []Value) {
	switch i := s.Index(name); {
	case i >= 0 && bound[i].IsSet():
		Raise(TypeError, "%s() got multiple values for argument '%s'", function, name)
	case i >= 0:
		bound[i] = v
	case s.restKey >= 0:
		if !bound[s.restKey].IsSet() {
			bound[s.restKey] = NewDict(0).Value()
		}
		bound[s.restKey].Dict().SetStr(name, v)
	default:
		err := &Error{Exception: NewException(TypeError,
			Str(fmt.Sprintf("%s() got an unexpected keyword argument '%s'", function, name)))}
		if near := source.Nearest(name, s.Names()); near != "" {
			err.Notes = append(err.Notes, fmt.Sprintf("did you mean %q?", near))
		}
		panic(err)
	}
}

// Names returns the names of the parameters.
func (s *Signature) Names() []string {
	names := make([]string, len(s.Params))
	for i, p := range s.Params {
		names[i] = p.Name
	}
	return names
}

func (s *Signature) raiseTooMany(function string, given int) {
	most, given := s.positional+s.implied, given+s.implied
	takes := fmt.Sprintf("%d positional argument%s", most, plural(most))
	if least := slices.IndexFunc(s.Params[:s.positional], func(p Param) bool { return p.Optional }); least >= 0 {
		takes = fmt.Sprintf("from %d to %d positional arguments", least+s.implied, most)
	}
	verb := "were"
	if given == 1 {
		verb = "was"
	}
	Raise(TypeError, "%s() takes %s but %d %s given", function, takes, given, verb)
}

func (s *Signature) raiseMissing(function string, bound []Value) {
	var missing []string
	sort := "positional"
	for i, p := range s.Params {
		if !s.lacks(i, bound) {
			continue
		}
		if p.Kind == KeywordOnly && sort == "positional" {
			if len(missing) > 0 {
				break
			}
			sort = "keyword-only"
		}
		missing = append(missing, "'"+p.Name+"'")
	}
	list := strings.Join(missing, " and ")
	if n := len(missing); n > 2 {
		list = strings.Join(missing[:n-1], ", ") + ", and " + missing[n-1]
	}
	Raise(TypeError, "%s() missing %d required %s argument%s: %s", function, len(missing), sort, plural(len(missing)), list)
}

func plural(n int) string {
	if n == 1 {
		return ""
	}
	return "s"
}
