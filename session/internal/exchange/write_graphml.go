package exchange

import (
	"encoding/xml"
	"strconv"
	"strings"
)

// writeGraphML marks two-way edges with an attribute, since most readers refuse a graph of mixed edges.
func writeGraphML(out printer, g *Graph) {
	out.print(xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="node_type" for="node" attr.name="type" attr.type="string"/>
  <key id="edge_type" for="edge" attr.name="type" attr.type="string"/>
  <key id="two_way" for="edge" attr.name="two_way" attr.type="boolean"/>
`)
	nodeFields, edgeFields := g.nodeSchema(), g.edgeSchema()
	writeKeys(out, "node", nodeFields, nodeAttribute)
	writeKeys(out, "edge", edgeFields, edgeAttribute)
	out.print(`  <graph edgedefault="directed">`, "\n")
	for i := range g.Nodes {
		node := &g.Nodes[i]
		out.print(`    <node id="`, escapeXML(node.Key), `">`)
		writeData(out, "node", node.Type, node.Fields, nodeFields)
	}
	for i := range g.Edges {
		edge := &g.Edges[i]
		out.print(`    <edge source="`, escapeXML(g.Nodes[edge.From].Key), `" target="`, escapeXML(g.Nodes[edge.To].Key), `">`)
		if edge.TwoWay {
			out.print(`<data key="two_way">true</data>`)
		}
		writeData(out, "edge", edge.Type, edge.Fields, edgeFields)
	}
	out.print("  </graph>\n</graphml>\n")
}

func writeKeys(out printer, element string, fields schema, attribute func(string) string) {
	types := [...]string{textColumn: "string", boolColumn: "boolean", intColumn: "long", floatColumn: "double"}
	for i, name := range fields.names {
		out.print(`  <key id="`, element, strconv.Itoa(i), `" for="`, element,
			`" attr.name="`, escapeXML(attribute(name)), `" attr.type="`, types[fields.kinds[i]], "\"/>\n")
	}
}

// writeData writes the content of a node or an edge, and closes it.
func writeData(out printer, element, typeName string, fields []Field, known schema) {
	if typeName != "" {
		out.print(`<data key="`, element, `_type">`, escapeXML(typeName), "</data>")
	}
	for _, field := range fields {
		if !field.isNull() {
			out.print(`<data key="`, element, strconv.Itoa(known.index[field.Name]), `">`, escapeXML(field.Text), "</data>")
		}
	}
	out.print("</", element, ">\n")
}

func escapeXML(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text))
	return escaped.String()
}
