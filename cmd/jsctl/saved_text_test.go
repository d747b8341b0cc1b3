//go:build unix

package main

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// TestTextAsPeopleSaveIt gives each reader of files the same text in each form, under a name with a space and an accent.
func TestTextAsPeopleSaveIt(t *testing.T) {
	const folder = "mes données/"
	files := map[string]string{
		"vieux.jac":    "import {*} with \"./la pièce.jac\";\nwalker init {\n\thas said;\n\tspawn here walker::say;\n\tstd.out(said, file.load_json(\"" + folder + "ctx.json\").said);\n}\n",
		"la pièce.jac": "# Café\nwalker say {\n\tstd.out(\"crème\");\n}\n",
		"neuf.jac":     "import from part { word }\nwith entry {\n\tprint(word);\n}\n",
		"part.jac":     "# Café\nglob word =\t\"crème\";\n",
		"ctx.json":     "{\n\t\"said\": \"brûlée\"\n}\n",
		"script.txt":   "# Café\nx = [\n\t\"crème\"];\nx[0]\n",
		"kin.defs":     "# Café\nlikes a :=\n\ta Likes \"crème\".\n",
	}
	commands := map[string]string{
		`jsctl -m jac run "$0vieux.jac" -ctx "@$0ctx.json"`: "crème\nbrûlée brûlée\n",
		`jsctl -m jac run "$0neuf.jac"`:                     "crème\n",
		`jsctl -m script "$0script.txt"`:                    "\"crème\"\n",
		`jsctl -m < "$0script.txt"`:                         "\"crème\"\n",
		`cat "$0script.txt" | jsctl -m`:                     "\"crème\"\n",
		`jsctl graph create -o "$0root.json" >/dev/null && jsctl graph query 'Zoé ~Likes "crème", likes a' -defs "$0kin.defs" -mode csv`: "a\nZoé\n",
	}
	for name, form := range map[string]struct {
		encoding.Encoding
		lineEnd, indent string
	}{
		"byte-order mark":     {unicode.UTF8BOM, "\n", "\t"},
		"UTF-16":              {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "\r\n", "\t"},
		"Windows-1252":        {charmap.Windows1252, "\r\n", "\t"},
		"CR":                  {unicode.UTF8, "\r", "\t"},
		"non-breaking spaces": {unicode.UTF8, "\n", "\u00a0\u00a0"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			for file, text := range files {
				saved, err := form.NewEncoder().String(strings.NewReplacer("\n", form.lineEnd, "\t", form.indent).Replace(strings.TrimSpace(text)))
				check(t, err)
				d.write(folder+file, saved)
			}
			for command, want := range commands {
				if output, err := d.command("sh", "-c", command, folder).CombinedOutput(); err != nil || !strings.HasPrefix(string(output), want) {
					t.Errorf("%s: %v\n%s", command, err, output)
				}
			}
		})
	}
}
