package graph

// A Numbering gives objects the numbers 0, 1, 2 and so on. It is a map that
// keeps neighbouring ids together, so a large one mostly stays in the cache.
// The zero value is empty.
type Numbering struct {
	runs  map[ID]*[runLen]int32 // one more than each number
	count int32
}

const runLen = 64

// Of returns the number of an id, if it has one.
func (n *Numbering) Of(id ID) (number int, known bool) {
	if run := n.runs[id/runLen]; run != nil {
		number = int(run[id%runLen])
	}
	return number - 1, number > 0
}

// Add returns the number of an id, after giving it the next if it has none.
func (n *Numbering) Add(id ID) int {
	run := n.runs[id/runLen]
	if run == nil {
		if n.runs == nil {
			n.runs = map[ID]*[runLen]int32{}
		}
		run = new([runLen]int32)
		n.runs[id/runLen] = run
	}
	if run[id%runLen] == 0 {
		n.count++
		run[id%runLen] = n.count
	}
	return int(run[id%runLen] - 1)
}

// Skip leaves the next number unused.
func (n *Numbering) Skip() { n.count++ }
