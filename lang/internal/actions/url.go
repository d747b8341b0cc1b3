package actions

import (
	"errors"
	"math"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/web"
	"github.com/jsctl/jsctl/lang/value"
)

// defineURL defines actions on web addresses.
func defineURL(s *set) {
	s.define("is_valid(url?)", func(_ *value.Thread, a []value.Value) value.Value {
		return value.Bool(a[0].IsStr() && isValidURL(a[0].Str()))
	})
	s.define("ping(url)", ping)
	s.define("download_text(url)", func(t *value.Thread, a []value.Value) value.Value {
		return value.Str(bodyText(download(t, a[0], value.None)))
	})
	s.define("download_b64(url)", func(t *value.Thread, a []value.Value) value.Value {
		return toBase64(t, download(t, a[0], value.None).Body)
	})
}

// isValidURL wants a scheme, and a host that is an IP address or a name with a dot.
func isValidURL(text string) bool {
	address, err := url.Parse(text)
	if err != nil || address.Scheme == "" || strings.ContainsFunc(text, unicode.IsSpace) {
		return false
	}
	if port := address.Port(); port != "" {
		if _, err := strconv.ParseUint(port, 10, 16); err != nil {
			return false
		}
	}
	if _, err := netip.ParseAddr(address.Hostname()); err == nil {
		return true
	}
	labels := strings.Split(address.Hostname(), ".")
	return len(labels) > 1 && !slices.ContainsFunc(labels, isBadLabel) && strings.ContainsFunc(labels[len(labels)-1], unicode.IsLetter)
}

func isBadLabel(label string) bool {
	return label == "" || strings.Trim(label, "-") != label || strings.ContainsFunc(label, func(r rune) bool {
		return r != '-' && r != '_' && !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit)
	})
}

// ping answers false for any failure of the server's, but not for one of the run's own.
func ping(t *value.Thread, a []value.Value) value.Value {
	request := web.Request{URL: kit.StrOr(a[0], "url", "")}.Within(t.Limits)
	request.MaxBytes = math.MaxInt64 // the body is not read
	stream, err := web.Open(t.Context, t.Host, request)
	if err != nil {
		if t.Context.Err() != nil || errors.Is(err, host.ErrWithheld) {
			web.Raise(t, err)
		}
		return value.False
	}
	_ = stream.Close()
	return value.Bool(stream.Status/100 == 2)
}

// download gets an address, and raises unless the answer is a success.
func download(t *value.Thread, address, header value.Value) *web.Answer {
	return succeeded(t, exchange(t, t.Host, web.Request{URL: value.AsStr(address, "url"), Header: asHeader(t, header)}))
}
