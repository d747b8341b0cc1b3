package session

// The words in which the rows of the table declare their parameters.

func required(t Type, name, help string) Param {
	p := optional(t, name, "", help)
	p.Required = true
	return p
}

func optional(t Type, name, fallback, help string) Param {
	p := Param{Name: name, Type: t, Default: fallback, Help: help}
	switch t {
	case ID:
		p.Complete = CompleteAlias
	case Code:
		p.Complete = CompleteFile
	}
	return p
}

// choice takes one of a few words, by default the first.
func choice(name, help string, words ...string) Param {
	return optional(Text, name, words[0], help).oneOf(words...)
}

func (p Param) bare() Param                     { p.Bare = true; return p }
func (p Param) secret() Param                   { p.Secret = true; return p }
func (p Param) oneOf(words ...string) Param     { p.Choices = words; return p }
func (p Param) spelled(others ...string) Param  { p.Spellings = others; return p }
func (p Param) completed(from Completion) Param { p.Complete = from; return p }

// The parameters that many operations share.

func detailedParam() Param {
	return optional(Bool, "detailed", "false", "also show private fields, the owner and who has access")
}

func sntParam() Param { return optional(ID, "snt", "", "the sentinel, if not the active one") }

func ndParam() Param {
	return optional(ID, "nd", "", "the node to start on, if not the root of the active graph")
}

func ctxParam() Param {
	return optional(Dict, "ctx", "{}", "values for the walker's fields").completed(CompleteFields)
}

func profilingParam() Param {
	return optional(Bool, "profiling", "false", "also give the time and count of each walker and ability")
}

func encodedParam() Param { return optional(Bool, "encoded", "false", "the code is in base64") }

func dialectParam() Param {
	return optional(Text, "dialect", "", "the dialect of the code, if it is not to be detected").oneOf("classic", "paper", "modern")
}

func optLevelParam() Param {
	return optional(Int, "opt_level", "4", "accepted for old scripts, and ignored")
}
