package session

import (
	"encoding/json"
	"strconv"
)

// Packed returns the request as a server takes it, with its arguments in JSON and Paths.
// Files are read, and a program that imports others is packed with them.
func (req Request) Packed() (Request, error) {
	op, err := findOperation(req.Operation)
	if err != nil {
		return req, err
	}
	a, err := bind(op, &req)
	if err != nil {
		return req, err
	}
	if op.Name == "sentinel register" {
		a.given["name"] = a.sentinelName()
	}
	if err := (&call{arguments: a, req: &req}).packImports(); err != nil {
		return req, err
	}
	req.Args, req.Paths, req.JSON = nil, a.paths, make(map[string]json.RawMessage, len(a.given))
	for name, text := range a.given {
		switch p, _ := op.Param(name); p.Type {
		case Bool, Dict, List:
			req.JSON[name] = json.RawMessage(text)
		case Int:
			req.JSON[name] = json.RawMessage(strconv.Itoa(a.number(name)))
		default:
			req.JSON[name] = appendString(nil, text)
		}
	}
	return req, nil
}

// packImports replaces code that imports files by its .jir document.
func (c *call) packImports() error {
	if _, imports := c.op.Param("code_dir"); !imports || c.codeFile == "" || c.isBuilt() {
		return nil
	}
	program, err := c.compile("code", c.codeFile)
	if err != nil {
		return err
	}
	if bundle := program.Bundle(); len(bundle.Files) > 1 {
		c.given["code"], c.given["mode"], c.given["encoded"] = string(c.appendJSON(nil, builtJSON(bundle))), "ir", "false"
	}
	return nil
}
