package actions

import (
	"bytes"
	"cmp"
	"mime"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"strings"
	"unicode/utf8"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/web"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// defineRequest defines HTTP requests. An answer of any status is a result, and only the lack of one an error.
func defineRequest(s *set) {
	for _, method := range []string{"get", "post", "put", "patch", "delete", "head", "options"} {
		s.define(method+"(url, data?, header?)", func(t *value.Thread, a []value.Value) value.Value {
			request := web.Request{Method: strings.ToUpper(method), URL: value.AsStr(a[0], "url"), Header: asHeader(t, a[2])}
			if data := a[1].Or(value.NewDict(0).Value()); !data.IsNone() {
				request.Body = []byte(rt.JSON(t, data))
				request.Header.Set("Content-Type", cmp.Or(request.Header.Get("Content-Type"), "application/json"))
			}
			return describeAnswer(t, exchange(t, t.Host, request))
		})
	}
	s.define("multipart(url, data?, files?, header?)", postForm)
}

// exchange sends a request within the run's limits, and raises if no whole answer comes.
func exchange(t *value.Thread, h host.Host, request web.Request) *web.Answer {
	kit.Flush(t.Stdout) // what the program has printed should not wait for the server
	answer, err := web.Send(t.Context, h, request.Within(t.Limits))
	if err != nil {
		web.Raise(t, err)
	}
	return answer
}

func succeeded(t *value.Thread, answer *web.Answer) *web.Answer {
	if err := answer.Check(); err != nil {
		web.Raise(t, err)
	}
	return answer
}

func asHeader(t *value.Thread, v value.Value) http.Header {
	header := http.Header{}
	eachField(t, v, "header", header.Add)
	return header
}

// eachField goes through an optional dictionary as text. A list gives its name once an item, and null not at all.
func eachField(t *value.Thread, fields value.Value, what string, add func(name, text string)) {
	if !fields.Given() {
		return
	}
	for name, v := range value.AsDict(fields, what).All() {
		items := []value.Value{v}
		if list := v.List(); list != nil {
			items = list.Items
		}
		for _, item := range items {
			if item.IsBool() {
				add(rt.Text(t, name), value.ToStr(t, item)) // "True", as servers have had it from Python
			} else if !item.IsNone() {
				add(rt.Text(t, name), rt.Text(t, item))
			}
		}
	}
}

func postForm(t *value.Thread, a []value.Value) value.Value {
	request := web.Request{Method: http.MethodPost, URL: value.AsStr(a[0], "url"), Header: asHeader(t, a[3])}
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	eachField(t, a[1], "data", func(name, text string) {
		t.CheckString(body.Len() + len(text))
		kit.Must(form.WriteField(name, text))
	})
	if a[2].Given() {
		for _, id := range value.AsList(a[2], "files").Items {
			attach(t, form, handlesOf(t).find(t, id))
			t.CheckString(body.Len())
		}
	}
	kit.Must(form.Close())
	request.Body = body.Bytes()
	request.Header.Set("Content-Type", form.FormDataContentType())
	return describeAnswer(t, exchange(t, t.Host, request))
}

func attach(t *value.Thread, form *multipart.Writer, h *handle) {
	bare, params, _ := mime.ParseMediaType(h.contentType) // written anew, so that it cannot add a header
	part, err := form.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {multipart.FileContentDisposition(cmp.Or(h.field, "file"), h.name)},
		"Content-Type":        {cmp.Or(mime.FormatMediaType(bare, params), anyBytes)},
	})
	kit.Must(err)
	_, err = part.Write(h.content(t))
	kit.Must(err)
}

func describeAnswer(t *value.Thread, answer *web.Answer) value.Value {
	text := bodyText(answer)
	response, err := value.ParseJSONWithin(text, t.Limits)
	if err != nil {
		response = value.Str(text)
	}
	d := value.NewDict(2)
	d.SetStr("status_code", value.Int(answer.Status))
	d.SetStr("response", response)
	return d.Value()
}

// bodyText takes UTF-8 as it is, and anything else as it would a user's file.
func bodyText(answer *web.Answer) string {
	if utf8.Valid(answer.Body) {
		return strings.TrimPrefix(string(answer.Body), "\uFEFF")
	}
	if text, err := source.Decode(answer.Body); err == nil {
		return text
	}
	return strings.ToValidUTF8(string(answer.Body), "\uFFFD")
}
