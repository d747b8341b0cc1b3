// Package source is the text that users write: how its bytes are decoded,
// how a place in it is named, and how a fault at that place is shown.
//
// A [Span] is a range of bytes in a [File]. Lines and columns are worked out
// only when an [Error] is printed, so carrying a span costs nothing.
package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// File is one decoded text: UTF-8, with "\n" between lines.
type File struct {
	Name string // as the user would write it
	Text string

	indexed    sync.Once
	lineStarts []int
}

// NewFile names a text that is already decoded.
func NewFile(name, text string) *File { return &File{Name: name, Text: text} }

// Span returns the place of Text[start:end].
func (f *File) Span(start, end int) Span {
	return Span{File: f, Start: int32(start), End: int32(end)}
}

// Line returns line n, counted from 1, without its newline.
func (f *File) Line(n int) string {
	starts := f.lines()
	if n < 1 || n > len(starts) {
		return ""
	}
	line, _, _ := strings.Cut(f.Text[starts[n-1]:], "\n")
	return line
}

func (f *File) lines() []int {
	f.indexed.Do(func() {
		f.lineStarts = []int{0}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.lineStarts = append(f.lineStarts, i+1)
			}
		}
	})
	return f.lineStarts
}

// Span is a range of bytes in a file. The zero Span is no place.
type Span struct {
	File       *File
	Start, End int32
}

// At returns s. A struct that embeds a Span has this method for its place.
func (s Span) At() Span { return s }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span {
	s.End = max(s.End, last.End)
	return s
}

// Text returns the source text that s covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	size := int32(len(s.File.Text))
	return s.File.Text[min(s.Start, size):min(max(s.Start, s.End), size)]
}

// Position returns where s starts. Both count from 1, and the column counts characters.
func (s Span) Position() (line, column int) {
	if s.File == nil {
		return 0, 0
	}
	starts := s.File.lines()
	offset := min(int(s.Start), len(s.File.Text))
	line = sort.SearchInts(starts, offset+1)
	return line, utf8.RuneCountInString(s.File.Text[starts[line-1]:offset]) + 1
}
