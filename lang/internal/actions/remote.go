package actions

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/web"
	"github.com/jsctl/jsctl/lang/value"
)

// Service is a web server that offers actions by Jaseci's protocol: it lists them
// at one address, and takes each call as a POST of the arguments by name.
type Service struct {
	URL string
	// Host reaches the service. It need not be the host of the code that calls an action.
	Host host.Host
}

// String gives the address without any credentials.
func (s Service) String() string { return web.Address(s.URL) }

const specPath = "jaseci_actions_spec/"

// Describe asks the service for the parameters of each action, by full name. It raises if there is no such answer.
func (s Service) Describe(t *value.Thread) (params map[string][]string) {
	answer := s.ask(t, web.Request{URL: s.at(specPath)})
	valid := json.Unmarshal(answer.Body, &params) == nil && params != nil
	for name := range params {
		valid = valid && isActionName(name)
	}
	if !valid {
		web.Raise(t, answer.Reject(`the answer is not a list of actions, such as {"text.shout": ["words"]}`))
	}
	return params
}

func isActionName(name string) bool {
	return strings.Contains(strings.Trim(name, "."), ".") && !strings.ContainsFunc(name, func(r rune) bool {
		return !strings.ContainsRune("._-", r) && !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit)
	})
}

// Action returns the action that calls the service, given what [Service.Describe] said of it.
func (s Service) Action(name string, params []string) *value.Builtin {
	signature, address := remoteSignature(params), s.at(name[strings.LastIndexByte(name, '.')+1:])
	return &value.Builtin{Name: name, Signature: signature, Fn: func(t *value.Thread, a []value.Value) value.Value {
		given := value.NewDict(len(a))
		for i, arg := range a {
			if arg.Given() && (signature.Params[i].Kind != value.RestPositional || len(arg.Tuple()) > 0) {
				given.SetStr(params[i], arg) // under "*args" and "**kwargs" too, with the stars
			}
		}
		answer := s.ask(t, web.Request{
			Method: http.MethodPost, URL: address,
			Header: http.Header{"Content-Type": {"application/json"}}, Body: []byte(rt.JSON(t, rt.Export(t, given.Value()))),
		})
		result, err := value.ParseJSONWithin(bodyText(answer), t.Limits)
		if err != nil {
			web.Raise(t, answer.Reject("the answer is not JSON"))
		}
		return result
	}}
}

// remoteSignature makes every parameter optional, since only the service knows the defaults.
func remoteSignature(names []string) *value.Signature {
	var params []value.Param
	kind := value.Ordinary
	for _, name := range names {
		switch bare := strings.TrimLeft(name, "*"); {
		case strings.HasPrefix(name, "**"):
			return value.NewSignature(append(params, value.Param{Name: bare, Kind: value.RestKeyword}))
		case bare != name && kind == value.Ordinary:
			params, kind = append(params, value.Param{Name: bare, Kind: value.RestPositional}), value.KeywordOnly
		default:
			params = append(params, value.Param{Name: name, Kind: kind, Optional: true})
		}
	}
	return value.NewSignature(params)
}

func (s Service) at(path string) string {
	if web.CheckURL(s.URL) != nil {
		return s.URL // the request will say what is wrong with it
	}
	address, _ := url.JoinPath(s.URL, path)
	return address
}

func (s Service) ask(t *value.Thread, request web.Request) *web.Answer {
	return succeeded(t, exchange(t, s.Host, request))
}
