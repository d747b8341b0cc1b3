package vault

import (
	"fmt"
	"testing"
	"time"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/storetest"
)

// shapes gives the number of children of each node.
var shapes = []struct {
	name   string
	fanOut int
}{{"tree", 10}, {"hub", 1 << 30}}

func eachGraph(b *testing.B, sizes []int, run func(b *testing.B, build func(command))) {
	for _, shape := range shapes {
		for _, size := range sizes {
			b.Run(fmt.Sprint(shape.name, "/", size), func(b *testing.B) {
				run(b, func(c command) {
					item, nodes := c.define(value.NodeClass, "item", "n"), append(make([]*graph.Node, 0, size+1), c.root)
					for i := range size {
						nodes = append(nodes, c.add(nodes[i/shape.fanOut], item, value.Int(i)))
					}
				})
			})
		}
	}
}

var large = []int{100_000, 1_000_000}

// BenchmarkBuild is the yardstick for the others: it saves nothing.
func BenchmarkBuild(b *testing.B) {
	eachGraph(b, large, func(b *testing.B, build func(command)) {
		f := newFixture(b, "")
		for b.Loop() {
			f.must(f.try(Read, build))
		}
	})
}

func BenchmarkBuildAndSave(b *testing.B) {
	eachGraph(b, large, func(b *testing.B, build func(command)) {
		var f fixture
		for b.Loop() {
			f = newFixture(b, storetest.File(b))
			f.write(build)
		}
		size, err := f.Size(b.Context())
		f.must(err)
		f.write(func(c command) { b.ReportMetric(float64(size)/float64(c.Count().Nodes), "file-B/node") })
	})
}

func walkAll(c command) {
	c.define(value.NodeClass, "item", "n")
	for queue := []*graph.Node{c.root}; len(queue) > 0; queue = queue[1:] {
		for _, e := range c.g.Edges(queue[0], graph.Out, graph.OldestFirst) {
			queue = append(queue, c.g.Follow(queue[0], e))
		}
	}
}

// afterBuilding measures a command on a session file that holds the graph.
func afterBuilding(body func(command)) func(*testing.B, func(command)) {
	return func(b *testing.B, build func(command)) {
		f := newFixture(b, storetest.File(b))
		f.write(build)
		for b.Loop() {
			f.write(body)
		}
	}
}

func BenchmarkWalk(b *testing.B) { eachGraph(b, large, afterBuilding(walkAll)) }

func BenchmarkAddOneNode(b *testing.B) {
	eachGraph(b, []int{10, 1_000_000}, afterBuilding(func(c command) {
		c.add(c.root, c.define(value.NodeClass, "item", "n"), value.Int(1))
	}))
}

func BenchmarkDeleteGraph(b *testing.B) {
	eachGraph(b, large, func(b *testing.B, build func(command)) {
		for b.Loop() {
			b.StopTimer()
			f := newFixture(b, storetest.File(b))
			f.write(build)
			b.StartTimer()
			f.write(func(c command) { c.DeleteGraph(c.root) })
		}
	})
}

// BenchmarkServerRead is a small walk that changes nothing, as a server runs it.
func BenchmarkServerRead(b *testing.B) {
	path := storetest.File(b)
	newFixture(b, path).write(func(c command) { c.add(c.root, c.define(value.NodeClass, "item", "n"), value.Int(1)) })
	v, err := Open(path, Options{Linger: time.Second})
	f := fixture{b, v}
	f.must(err)
	defer func() { f.must(v.Close()) }()
	for b.Loop() {
		f.must(f.try(Concurrent, walkAll))
	}
}
