package dot

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"strings"
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/page.js
	pageScript string
	// Cytoscape.js 3.35.1, as published. It opens with its licence, so every page carries that.
	//go:embed page/cytoscape.min.js
	graphLibrary string
)

// pageData is what page.js reads.
type pageData struct {
	Nodes []pageNode `json:"nodes"`
	Edges []pageEdge `json:"edges"`
}

type pageItem struct {
	ID     string      `json:"id"`
	Type   string      `json:"type"`
	Label  []string    `json:"label"`
	Fields [][2]string `json:"fields"`
}

type pageNode struct {
	pageItem
	colour
	Root bool `json:"root"`
}

type pageEdge struct {
	pageItem
	From   int  `json:"from"`
	To     int  `json:"to"`
	TwoWay bool `json:"twoWay"`
}

func writePage(out printer, g *Graph, options Options) error {
	// Marshal escapes < and >, so no field can end the element that holds the data.
	data, err := json.Marshal(describeForPage(g, options))
	if err != nil {
		return err
	}
	_, err = strings.NewReplacer(
		"{{policy}}", "default-src 'none'; style-src 'unsafe-inline'; script-src "+digest(graphLibrary)+" "+digest(pageScript),
		"/*style*/", pageStyle,
		"/*data*/", string(data),
		"/*library*/", graphLibrary,
		"/*script*/", pageScript,
	).WriteString(out, pageMarkup)
	return err
}

// digest names a script in a content security policy. Browsers hash it with its line ends unified.
func digest(script string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(script, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func describeForPage(g *Graph, options Options) pageData {
	data := pageData{make([]pageNode, len(g.Nodes)), make([]pageEdge, len(g.Edges))}
	paint, colours := g.palette()
	for i := range g.Nodes {
		n := &g.Nodes[i]
		data.Nodes[i] = pageNode{newPageItem(n.ID, n.Type, n.label(options), n.Fields), colours[paint[i]], n.Root}
	}
	for i := range g.Edges {
		e := &g.Edges[i]
		data.Edges[i] = pageEdge{newPageItem(e.ID, e.typeName(), e.label(options), e.Fields), e.From, e.To, e.TwoWay}
	}
	return data
}

func newPageItem(id, typeName string, label []string, fields []Field) pageItem {
	if typeName == "" {
		typeName = "generic"
	}
	item := pageItem{visible(id), visible(typeName), append([]string{}, label...), make([][2]string, len(fields))}
	for i, field := range fields {
		lines := strings.Split(field.Text, "\n")
		for j, line := range lines {
			lines[j] = visible(line)
		}
		item.Fields[i] = [2]string{visible(field.Name), strings.Join(lines, "\n")}
	}
	return item
}
