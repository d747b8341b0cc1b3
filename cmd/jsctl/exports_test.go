package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestExports holds the names that other programs can import to a list, since each is a promise.
func TestExports(t *testing.T) {
	var now []string
	check(t, fs.WalkDir(os.DirFS(repository), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{"internal", "cmd", "testdata", ".git"}, entry.Name()) {
			return fs.SkipDir
		}
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			for _, export := range exportsOf(t, filepath.Join(repository, name)) {
				now = append(now, path.Dir(name)+" "+export)
			}
		}
		return err
	}))
	slices.Sort(now)

	list := filepath.Join(repository, "testdata", "golden", "exports.txt")
	if *update {
		writeFile(t, list, strings.Join(now, "\n")+"\n")
	}
	promised := strings.Split(strings.TrimSpace(readFile(t, list)), "\n")
	for _, export := range promised {
		if !slices.Contains(now, export) {
			t.Errorf("programs may rely on this, which is gone or changed: %s", export)
		}
	}
	for _, export := range now {
		if !slices.Contains(promised, export) {
			t.Errorf("this is a new promise; if it is meant, run the test with -update: %s", export)
		}
	}
}

func exportsOf(t *testing.T, name string) (exports []string) {
	file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
	check(t, err)
	add := func(owner string, name *ast.Ident, of ast.Expr) {
		if name.IsExported() && (owner == "" || token.IsExported(owner)) {
			exports = append(exports, strings.TrimSpace(owner+name.Name+" "+describeType(of)))
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if node.Recv == nil {
				add("", node.Name, node.Type)
			} else {
				add(strings.TrimPrefix(describeType(node.Recv.List[0].Type), "*")+".", node.Name, node.Type)
			}
		case *ast.ValueSpec:
			for _, name := range node.Names {
				add("", name, node.Type)
			}
		case *ast.TypeSpec:
			add("", node.Name, node.Type)
			for _, member := range membersOf(node.Type) {
				for _, name := range member.Names {
					add(node.Name.Name+".", name, member.Type)
				}
			}
		default:
			return true
		}
		return false
	})
	return exports
}

func membersOf(of ast.Expr) []*ast.Field {
	switch of := of.(type) {
	case *ast.StructType:
		return of.Fields.List
	case *ast.InterfaceType:
		return of.Methods.List
	}
	return nil
}

func describeType(of ast.Expr) string {
	switch of.(type) {
	case nil:
		return ""
	case *ast.StructType:
		return "struct"
	case *ast.InterfaceType:
		return "interface"
	}
	return types.ExprString(of)
}
