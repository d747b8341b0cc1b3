package llm_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/jsctl/jsctl/lang"
	"github.com/jsctl/jsctl/lang/host"
)

// serve answers every request on loopback with one pet, and counts the requests.
func serve(t testing.TB) (url string, asked *atomic.Int64) {
	asked = new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Add(1)
		_, _ = io.Copy(io.Discard, r.Body)
		fmt.Fprintf(w, `{"choices": [{"message": {"content": %q}, "finish_reason": "stop"}]}`, `{"name": "Rex", "legs": 4, "tricks": ["sit"]}`)
	}))
	t.Cleanup(server.Close)
	return server.URL, asked
}

// ask runs a program that calls the model at url for a result of the given type.
func ask(t testing.TB, h host.Host, url, result string, times int) error {
	program, err := lang.Compile("ask.jac", fmt.Sprintf(`
		import from byllm.lib { Model }
		glob llm = Model(model_name="local", base_url=%q);
		obj Pet { has name: str, legs: int, tricks: list[str]; }
		def ask(wish: str) -> %s by llm();
		with entry { for _ in range(%d) { ask("a dog"); } }`, url, result, times), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	run, err := program.Start(t.Context(), lang.Env{Host: h, Entry: true})
	if err == nil {
		run.Close()
	}
	return err
}

func TestOnlyAHostWithTheNetworkReachesAModel(t *testing.T) {
	url, asked := serve(t)
	if err := ask(t, host.Sealed{}, url, "Pet", 1); err == nil || !strings.Contains(err.Error(), "PermissionError") || asked.Load() != 0 {
		t.Errorf("sealed: %d requests, and %v", asked.Load(), err)
	}
	if err := ask(t, host.OS{}, url, "Pet", 2); err != nil || asked.Load() != 2 {
		t.Errorf("open: %d requests, and %v", asked.Load(), err)
	}
}

// BenchmarkCall measures what a call costs besides the model. The bare exchange is there to compare with.
func BenchmarkCall(b *testing.B) {
	url, _ := serve(b)
	for _, result := range []string{"str", "Pet"} {
		b.Run(result, func(b *testing.B) {
			if err := ask(b, host.OS{}, url, result, b.N); err != nil {
				b.Fatal(err)
			}
		})
	}
	b.Run("bare", func(b *testing.B) {
		for b.Loop() {
			answer, err := http.Post(url, "application/json", strings.NewReader("{}"))
			if err != nil {
				b.Fatal(err)
			}
			_, _ = io.Copy(io.Discard, answer.Body)
			_ = answer.Body.Close()
		}
	})
}
