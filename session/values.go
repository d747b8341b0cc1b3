package session

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// encodeValues gives values that no object holds the form of stored fields. It tells reach of each element in them.
func (c *call) encodeValues(t *value.Thread, values []value.Value, reach func(*graph.Element)) ([]byte, error) {
	encoder := record.Encoder{Thread: t, Graph: c.graph(), Reach: reach, Share: func(value.Value, bool) graph.ID { return 0 }}
	return encoder.Fields(values)
}

// keepReached saves a new element that encoded values refer to.
func (c *call) keepReached(e *graph.Element) {
	if !e.Has(graph.Stored | graph.Deleted) {
		c.graph().UUID(e)
		c.tx.Keep(e)
	}
}

// decodeValues undoes encodeValues. An element that has been deleted since becomes null.
func (c *call) decodeValues(t *value.Thread, data []byte, count int) []value.Value {
	values := make([]value.Value, count)
	decoder := record.Decoder{Thread: t, Graph: c.graph(), Element: c.tx.Element}
	decoder.Fields(data, values, &record.Contents{})
	if err := decoder.Finish(); err != nil {
		value.Abort(err)
	}
	decoder.Complete()
	for i, v := range values {
		if e := graph.ElementOf(v); e != nil && c.graph().ByID(e.ID) == nil {
			values[i] = value.None
		}
	}
	return values
}
