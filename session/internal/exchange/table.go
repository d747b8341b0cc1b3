package exchange

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// table reads a CSV or TSV file twice: to find the type of each column, then to build the graph.
type table struct {
	*reader
	*header
	columns    []column
	byRole     map[role]int
	byName     map[string][]int // the nodes of an earlier table that have ids
	lazyQuotes bool
	pass       int
	rowCount   int // that the survey saw
}

func (r *reader) readTable(wanted Format) error {
	head := findHeader(r.file.Text, wanted)
	if head == nil {
		return r.at(1).Errorf("no header found: an edge list needs the columns source and target (or from and to), " +
			"and a node table needs name or id")
	}
	t := &table{reader: r, header: head, byRole: map[role]int{}}
	if err := t.nameColumns(); err != nil {
		return err
	}
	err := t.eachRow(t.survey)
	if errors.Is(err, csv.ErrBareQuote) { // such as 5" in a file that quotes nothing
		t.lazyQuotes = true
		err = t.eachRow(t.survey)
	}
	if err != nil {
		return err
	}
	if err := t.settleTypes(); err != nil {
		return err
	}
	t.pass++
	if t.format == EdgeTable {
		t.graph.Edges = slices.Grow(t.graph.Edges, t.rowCount)
		t.byName = t.graph.namesBesideIDs()
		return t.eachRow(t.addEdge)
	}
	return t.eachRow(t.addNode)
}

func (t *table) nameColumns() error {
	if len(t.cells) > MaxFields {
		return t.at(t.line).Errorf("the table has more than %d columns", MaxFields)
	}
	seen := map[string]string{}
	for i, heading := range t.cells {
		c := column{name: fieldName(unguard(heading)), role: roleOf(heading)}
		if t.format == NodeTable && (c.role == sourceRole || c.role == targetRole || c.role == twoWayRole) {
			c.role = fieldRole
		}
		earlier, repeated := seen[c.name]
		if other, taken := t.byRole[c.role]; taken && c.role != fieldRole {
			earlier, repeated = t.cells[other], true
		} else if strings.HasPrefix(heading, fieldPrefix) && roleOf(earlier) != fieldRole {
			repeated = false
		}
		if repeated && heading != "" {
			return t.at(t.line).Errorf("the columns %s and %s mean the same; rename one", quote(earlier), quote(heading))
		}
		if c.role == idRole || c.role == nameRole {
			c.name = strings.ToLower(c.name)
		}
		seen[c.name], t.byRole[c.role] = heading, i
		t.columns = append(t.columns, c)
	}
	return nil
}

// eachRow visits the rows that hold something, with their cells trimmed.
func (t *table) eachRow(visit func(cells []string, line int) error) error {
	body := t.file.Text[t.end:]
	rows := newRows(body, t.separator)
	rows.LazyQuotes = t.lazyQuotes
	for {
		cells, err := rows.Read()
		var fault *csv.ParseError
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, csv.ErrBareQuote):
			return err
		case errors.As(err, &fault):
			return t.badQuote(t.line + fault.StartLine)
		case err != nil:
			return err
		}
		line, _ := rows.FieldPos(0)
		line += t.line
		empty := true
		for i, cell := range cells {
			if t.lazyQuotes && strings.Contains(cell, "\n") {
				return t.badQuote(line)
			}
			cells[i] = trim(cell)
			empty = empty && cells[i] == ""
		}
		if empty || len(cells) > 1 && slices.Equal(cells, t.cells) { // files that were joined repeat the header
			continue
		}
		if err := visit(cells, line); err != nil {
			return err
		}
		if err := t.step(t.pass*len(body)+int(rows.InputOffset()), 2*len(body)); err != nil {
			return err
		}
	}
}

func (t *table) badQuote(line int) error {
	return t.at(line).Errorf(`a quoted cell is not closed, or has text after its closing quote; write a quote within a cell as ""`)
}

// survey checks the shape of a row, and notes what its cells could be.
func (t *table) survey(cells []string, line int) error {
	t.rowCount++
	if len(cells) == 1 && len(t.columns) > 1 {
		return t.at(line).Errorf("%s is one cell, but the header has %d, separated by %q", quote(cells[0]), len(t.columns), t.separator)
	}
	for i, cell := range cells {
		switch {
		case cell == "":
		case i >= len(t.columns):
			return t.at(line).Errorf("the row has %d cells, but the header has %d; put a cell that holds %q in double quotes",
				len(cells), len(t.columns), t.separator)
		case t.cells[i] == "" && i > 0: // the first may be the row numbers that pandas and R write
			return t.at(line).Errorf("%s is in column %d, which has no heading", quote(cell), i+1)
		case t.columns[i].role == fieldRole:
			t.columns[i].note(cell, line, t.separator)
		}
	}
	return nil
}

func (t *table) cell(cells []string, of role) string {
	if i, present := t.byRole[of]; present && i < len(cells) {
		return unguard(cells[i])
	}
	return ""
}

func (t *table) fields(cells []string) (fields []Field) {
	for i, cell := range cells {
		if cell == "" || t.cells[i] == "" {
			continue
		}
		switch c := &t.columns[i]; c.role {
		case idRole, nameRole:
			fields = append(fields, text(c.name, unguard(cell)))
		case fieldRole:
			if field, present := c.read(cell); present && (c.name == "id" || c.name == "name") {
				fields = put(fields, field)
			} else if present {
				fields = append(fields, field)
			}
		}
	}
	return fields
}

func (t *table) addNode(cells []string, line int) error {
	keyRole := nameRole
	if _, present := t.byRole[idRole]; present {
		keyRole = idRole
	}
	key := t.cell(cells, keyRole)
	if key == "" {
		return t.missing(keyRole, line)
	}
	if word := strings.ToLower(key); word == "total" || word == "totals" || word == "grand total" || word == "sum" {
		t.warn(line, "%s is imported as a node; delete the row if it sums up the others", quote(key))
	}
	_, err := t.declare(key, t.cell(cells, typeRole), t.fields(cells), line)
	return err
}

func (t *table) addEdge(cells []string, line int) error {
	from, err := t.endOfEdge(cells, sourceRole, line)
	if err != nil {
		return err
	}
	to, err := t.endOfEdge(cells, targetRole, line)
	if err != nil {
		return err
	}
	edge := Edge{From: from, To: to, Type: typeName(t.cell(cells, typeRole)), Fields: t.fields(cells)}
	if edge.Type == "Directed" || edge.Type == "Undirected" { // what Gephi means by a type
		edge.Type, edge.TwoWay = "", edge.Type == "Undirected"
	}
	switch mark := t.cell(cells, twoWayRole); strings.ToLower(mark) {
	case "true", "yes", "1":
		edge.TwoWay = true
	case "false", "no", "0", "":
	default:
		return t.at(line).Errorf("two_way is %s; write true or false", quote(mark))
	}
	t.graph.add(edge)
	return nil
}

// endOfEdge gives the node that a cell names: by its key, or else by its name.
func (t *table) endOfEdge(cells []string, of role, line int) (int, error) {
	key := t.cell(cells, of)
	if key == "" {
		return 0, t.missing(of, line)
	}
	if named := t.byName[key]; named != nil && key != rootKey {
		if _, isKey := t.byKey[key]; !isKey && len(named) > 1 {
			return 0, t.at(line).Errorf("%d nodes have the name %s; use the id of one", len(named), quote(key))
		} else if !isKey {
			return named[0], nil
		}
	}
	return t.node(key, line), nil
}

func (g *Graph) namesBesideIDs() map[string][]int {
	byName := map[string][]int{}
	for i := range g.Nodes {
		if node := &g.Nodes[i]; node.HasID() {
			byName[node.Name()] = append(byName[node.Name()], i)
		}
	}
	return byName
}

func (t *table) missing(of role, line int) error {
	return t.at(line).Errorf("the row has nothing in the column %s", quote(t.cells[t.byRole[of]]))
}

// AsText keeps a spreadsheet from taking text for a formula, with the apostrophe that spreadsheets use for that.
func AsText(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

// unguard undoes AsText.
func unguard(cell string) string {
	if rest, marked := strings.CutPrefix(cell, "'"); marked && startsFormula(rest) {
		return rest
	}
	return cell
}

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "' \n")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}
