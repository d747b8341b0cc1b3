package exchange

import "strings"

// column is one column of a table. Its type is the narrowest that suits all its cells.
type column struct {
	name string
	role role

	// The first cell of each kind.
	word, truth, number  sample
	onlyPoint, onlyComma sample // numbers that make sense with one decimal mark
	either               sample // a number that differs with the mark, such as 1,234
	fraction             [2]bool
	words, numbers       int

	kind    columnKind
	decimal byte
}

type sample struct {
	cell string
	line int
}

func (s *sample) keep(cell string, line int) {
	if s.line == 0 {
		*s = sample{cell, line}
	}
}

func (s sample) found() bool { return s.line > 0 }

type columnKind int

const (
	textColumn columnKind = iota
	boolColumn
	intColumn
	floatColumn
)

// isGap reports whether a cell is one of the usual marks for a missing number.
func isGap(cell string) bool {
	switch cell {
	case "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None", "-":
		return true
	}
	return false
}

func (c *column) note(cell string, line int, separator rune) {
	if isGap(cell) {
		return
	}
	if strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false") {
		c.truth.keep(cell, line)
		return
	}
	withPoint, withComma := number(cell, '.'), number(cell, ',')
	if separator != ';' && strings.Count(cell, ".") > 1 && !strings.Contains(cell, ",") {
		withComma = "" // more likely an address or a version than millions
	}
	switch {
	case withPoint == "" && withComma == "":
		c.word.keep(cell, line)
		c.words++
		return
	case withComma == "":
		c.onlyPoint.keep(cell, line)
	case withPoint == "":
		c.onlyComma.keep(cell, line)
	case withPoint != withComma:
		c.either.keep(cell, line)
	}
	c.number.keep(cell, line)
	c.numbers++
	c.fraction[0] = c.fraction[0] || isFraction(withPoint)
	c.fraction[1] = c.fraction[1] || isFraction(withComma)
}

func (c *column) isNumeric() bool { return c.number.found() && !c.word.found() && !c.truth.found() }

func (t *table) settleTypes() error {
	for i := range t.columns {
		switch c := &t.columns[i]; {
		case c.isNumeric():
			if err := t.settleDecimal(c); err != nil {
				return err
			}
			c.kind = intColumn
			if c.fraction[strings.IndexByte(".,", c.decimal)] {
				c.kind = floatColumn
			}
		case c.truth.found() && !c.word.found() && !c.number.found():
			c.kind = boolColumn
		case c.numbers > c.words && c.word.found() && !isDigits(c.word.cell):
			t.warn(c.word.line, "%s is not a number, so the whole column %s is text", quote(c.word.cell), quote(t.cells[i]))
		}
	}
	return nil
}

// settleDecimal finds a column's decimal mark: from the user, its own cells, other columns, or the separator.
func (t *table) settleDecimal(c *column) error {
	point, comma := c.onlyPoint, c.onlyComma
	switch {
	case t.options.Decimal == '.' && comma.found():
		return t.at(comma.line).Errorf("%s is not a number with a decimal point", quote(comma.cell))
	case t.options.Decimal == ',' && point.found():
		return t.at(point.line).Errorf("%s is not a number with a decimal comma", quote(point.cell))
	case point.found() && comma.found():
		return t.at(max(point.line, comma.line)).Errorf("the column %s has both %s (line %d) and %s (line %d); use one decimal mark",
			quote(c.name), quote(point.cell), point.line, quote(comma.cell), comma.line)
	case t.options.Decimal != 0:
		c.decimal = t.options.Decimal
	case comma.found():
		c.decimal = ','
	case point.found() || !c.either.found():
		c.decimal = '.'
	default:
		if c.decimal = t.likelyDecimal(c.either.cell); c.decimal == 0 {
			return t.at(c.either.line).Errorf("%s could be a fraction or a whole number in thousands; "+
				"say which mark is decimal with -decimal point or -decimal comma", quote(c.either.cell))
		}
	}
	return nil
}

// likelyDecimal gives the mark for a number such as 1,234, or 0 if nothing in the file tells.
func (t *table) likelyDecimal(cell string) byte {
	points, commas := false, false
	for i := range t.columns {
		if c := &t.columns[i]; c.isNumeric() {
			points, commas = points || c.onlyPoint.found(), commas || c.onlyComma.found()
		}
	}
	switch hasComma := strings.Contains(cell, ","); {
	case commas && !points:
		return ','
	case points && !commas:
		return '.'
	case hasComma && t.separator == ';':
		return ','
	case !hasComma && t.separator != ';':
		return '.'
	}
	return 0
}

// read gives a cell's value, unless it marks a gap.
func (c *column) read(cell string) (field Field, present bool) {
	switch {
	case c.kind == textColumn:
		return text(c.name, unguard(cell)), true
	case isGap(cell):
		return Field{}, false
	case c.kind == boolColumn:
		return Field{Name: c.name, Text: strings.ToLower(cell)}, true
	}
	plain := number(cell, c.decimal)
	if c.kind == floatColumn && !isFraction(plain) {
		plain += ".0"
	}
	return Field{Name: c.name, Text: plain}, true
}

func isFraction(plain string) bool { return strings.ContainsAny(plain, ".eE") }

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// number gives a cell as a JSON number, or "" if it is none with that decimal
// mark. A leading zero or plus makes it a code or a telephone number, which is text.
func number(cell string, decimal byte) string {
	sign, exponent := "", ""
	for _, minus := range [...]string{"-", "−"} {
		if rest, negative := strings.CutPrefix(cell, minus); negative && sign == "" {
			sign, cell = "-", rest
		}
	}
	if e := strings.IndexAny(cell, "eE"); e >= 0 {
		cell, exponent = cell[:e], cell[e:]
		if !isJSONNumber("1"+exponent) || len(exponent) > len("e+308") {
			return ""
		}
	}
	whole, fraction, split := strings.Cut(cell, string(rune(decimal)))
	if split && !isDigits(fraction) {
		return ""
	}
	if split && whole == "" {
		whole = "0"
	}
	if !isDigits(whole) {
		whole = ungroup(whole, decimal)
	}
	switch {
	case whole == "" || len(whole) > 1 && whole[0] == '0':
		return ""
	case split:
		return sign + whole + "." + fraction + exponent
	}
	return sign + whole + exponent
}

// ungroup gives the digits of a whole number that is written in thousands, or "".
func ungroup(grouped string, decimal byte) string {
	for _, mark := range [...]string{",", ".", "\u00a0", "\u202f", "'", "’"} {
		if mark[0] == decimal || !strings.Contains(grouped, mark) {
			continue
		}
		groups := strings.Split(grouped, mark)
		for i, group := range groups {
			if !isDigits(group) || len(group) > 3 || i > 0 && len(group) < 3 {
				return ""
			}
		}
		return strings.Join(groups, "")
	}
	return ""
}

func isJSONNumber(text string) bool {
	text = strings.TrimPrefix(text, "-")
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		power := text[e+1:]
		if power != "" && (power[0] == '+' || power[0] == '-') {
			power = power[1:]
		}
		if text = text[:e]; !isDigits(power) {
			return false
		}
	}
	whole, fraction, split := strings.Cut(text, ".")
	return isDigits(whole) && (len(whole) == 1 || whole[0] != '0') && (!split || isDigits(fraction))
}
