package modules

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/value"
)

// The manual's table must list just what each module has. The failure gives the row to put there.
func TestManualListsEveryName(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/modules.md")
	if err != nil {
		t.Fatal(err)
	}
	thread := value.NewThread(context.Background(), host.Sealed{}, io.Discard, io.Discard)
	defer thread.Close()
	for _, name := range names() {
		if top, _, _ := strings.Cut(name, "."); top == "byllm" || top == "mtllm" || top == "jac_cloud" {
			continue // Jac's own packages, which the manual describes in words
		}
		names := Import(thread, name).Object().(*value.Module).Names()
		names = slices.DeleteFunc(names, func(name string) bool { return name[0] == '_' })
		slices.Sort(names)
		if row := "| `" + name + "` | " + strings.Join(names, " ") + " |"; !strings.Contains(string(manual), row) {
			t.Errorf("docs/modules.md lacks the row\n%s", row)
		}
	}
}
