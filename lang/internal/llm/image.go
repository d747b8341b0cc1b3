package llm

import (
	"encoding/base64"
	"net/http"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/internal/web"
	"github.com/jsctl/jsctl/lang/value"
)

// image is a picture that is sent beside the text of a prompt.
type image struct{ url string }

var imageClass = kit.NewClass("byllm.types.Image", nil)

func init() {
	imageClass.Populate(func(c *value.Class) {
		kit.Constructor(c, "url", func(t *Thread, a []Value) Value { return value.Wrap(newImage(t, a[0])) })
	})
}

// newImage takes an address, which the server fetches, or else the name of a file or its bytes.
func newImage(t *Thread, source Value) *image {
	data, what := "", "the bytes"
	if source.Kind() == value.KindBytes {
		data = source.Str()
	} else if what = value.ToStr(t, source); web.CheckURL(what) == nil || strings.HasPrefix(what, "data:image/") {
		return &image{what}
	} else {
		data = kit.ReadBytes(t, what)
	}
	kind := http.DetectContentType([]byte(data))
	if !strings.HasPrefix(kind, "image/") {
		value.Raise(value.ValueError, "found no picture in %s, but %s", what, kind)
	}
	return &image{"data:" + kind + ";base64," + base64.StdEncoding.EncodeToString([]byte(data))}
}

func (*image) Class() *value.Class { return imageClass }
func (*image) Repr(*Thread) string { return "<attached image>" }

// picturesIn finds the images that an input is, or has as its items.
func picturesIn(v Value) (pictures []part) {
	items := []Value{v}
	if v.List() != nil {
		items = v.List().Items
	} else if v.IsTuple() {
		items = v.Tuple()
	}
	for _, item := range items {
		if picture, ok := item.Object().(*image); ok {
			pictures = append(pictures, part{Type: "image_url", Image: &imageURL{picture.url}})
		}
	}
	return pictures
}
