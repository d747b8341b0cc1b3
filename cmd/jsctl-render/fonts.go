package main

import (
	"image"
	"os"
	"sync"

	"github.com/flopp/go-findfont"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// fontShelf letters a PNG in the Go fonts, which are built in and as wide as the
// Helvetica that the layout allows for. Other scripts come from the system's fonts.
type fontShelf struct {
	faces  map[lettering]font.Face
	spares func() []*opentype.Font
}

type lettering struct {
	pixels float64
	bold   bool
}

func newFontShelf() *fontShelf {
	return &fontShelf{faces: map[lettering]font.Face{}, spares: sync.OnceValue(systemFonts)}
}

func (s *fontShelf) face(style lettering) (font.Face, error) {
	if face, made := s.faces[style]; made {
		return face, nil
	}
	data := goregular.TTF
	if style.bold {
		data = gobold.TTF
	}
	builtIn, err := opentype.Parse(data)
	if err != nil {
		return nil, err
	}
	options := &opentype.FaceOptions{Size: style.pixels, DPI: 72}
	first, err := opentype.NewFace(builtIn, options)
	if err != nil {
		return nil, err
	}
	s.faces[style] = patchedFace{first, sync.OnceValue(func() (faces []font.Face) {
		for _, spare := range s.spares() {
			if face, err := opentype.NewFace(spare, options); err == nil {
				faces = append(faces, face)
			}
		}
		return faces
	})}
	return s.faces[style], nil
}

// systemFonts loads those of the usual wide-ranging fonts that are installed.
func systemFonts() (fonts []*opentype.Font) {
	for _, name := range []string{
		"DejaVuSans.ttf", "NotoSansCJK-Regular.ttc", "wqy-zenhei.ttc", "DroidSansFallbackFull.ttf", // Linux
		"Arial Unicode.ttf",                     // macOS
		"segoeui.ttf", "msyh.ttc", "malgun.ttf", // Windows
	} {
		path, err := findfont.Find(name)
		if err != nil {
			continue
		}
		data, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		if collection, err := opentype.ParseCollection(data); err == nil {
			if first, err := collection.Font(0); err == nil {
				fonts = append(fonts, first)
			}
		}
	}
	return fonts
}

// patchedFace takes each glyph that its own face lacks from the first spare that has it.
type patchedFace struct {
	font.Face
	spares func() []font.Face
}

func (f patchedFace) holding(r rune) font.Face {
	if _, has := f.Face.GlyphAdvance(r); !has {
		for _, spare := range f.spares() {
			if _, has := spare.GlyphAdvance(r); has {
				return spare
			}
		}
	}
	return f.Face
}

// Glyph always succeeds, so that a character which no font has shows as a box, not as nothing.
func (f patchedFace) Glyph(dot fixed.Point26_6, r rune) (image.Rectangle, image.Image, image.Point, fixed.Int26_6, bool) {
	bounds, mask, origin, advance, _ := f.holding(r).Glyph(dot, r)
	return bounds, mask, origin, advance, mask != nil
}

func (f patchedFace) GlyphAdvance(r rune) (fixed.Int26_6, bool) { return f.holding(r).GlyphAdvance(r) }
