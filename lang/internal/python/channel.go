package python

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"io"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
)

// channel carries whole messages over a child's standard streams.
//
// A message to the child follows its length. One from the child shares standard
// output with whatever Python, its C libraries and its own children print, which
// keeps all in order. It comes in packets, each small enough to be written
// atomically: a random mark, a kind, a length of two bytes, and the content.
type channel struct {
	requests io.WriteCloser
	pipe     io.Closer
	replies  *bufio.Reader
	mark     []byte
}

// The kinds of packet.
const (
	packetPart = iota
	packetLast
	packetStderr
)

const (
	markStart    = 0xFF // which no text holds
	markSize     = 9
	packetHeader = markSize + 3
	lengthSize   = 8
	// largestMessage bounds the memory that one reply can take.
	largestMessage = 2<<30 - 1
)

var errTooLarge = errors.New("it sent more than 2 GiB at once")

func newChannel(requests io.WriteCloser, replies io.ReadCloser) *channel {
	mark := make([]byte, markSize)
	_, _ = rand.Read(mark)
	mark[0] = markStart
	return &channel{requests, replies, bufio.NewReaderSize(replies, 1<<17), mark}
}

// send takes a message that has left room at its start for its length.
func (c *channel) send(message []byte) error {
	binary.LittleEndian.PutUint64(message, uint64(len(message)-lengthSize))
	_, err := c.requests.Write(message)
	return err
}

// receive gives the next message, and passes on what was printed before it.
func (c *channel) receive(stdout, stderr io.Writer) (message []byte, err error) {
	for {
		if err := c.skipToMark(stdout); err != nil {
			return nil, err
		}
		header, _ := c.replies.Peek(packetHeader)
		kind, size := header[markSize], packetHeader+int(binary.LittleEndian.Uint16(header[markSize+1:]))
		packet, err := c.replies.Peek(size)
		switch {
		case err != nil:
			return nil, err
		case kind == packetStderr:
			show(stderr, packet[packetHeader:])
		case len(message) > largestMessage-size:
			return nil, errTooLarge
		default:
			message = append(message, packet[packetHeader:]...)
		}
		if _, _ = c.replies.Discard(size); kind == packetLast {
			return message, nil
		}
	}
}

func (c *channel) skipToMark(stdout io.Writer) error {
	for {
		first, err := c.replies.Peek(1)
		if err != nil {
			return err
		}
		if first[0] == markStart {
			if header, err := c.replies.Peek(packetHeader); err == nil && bytes.HasPrefix(header, c.mark) {
				return nil
			}
		}
		printed, _ := c.replies.Peek(c.replies.Buffered())
		if next := bytes.IndexByte(printed[1:], markStart); next >= 0 {
			printed = printed[:1+next]
		}
		show(stdout, printed)
		_, _ = c.replies.Discard(len(printed))
	}
}

// show passes printed text on at once, since Python may be long at its work.
func show(w io.Writer, text []byte) {
	_, err := w.Write(text)
	kit.Must(err)
	kit.Flush(w)
}
