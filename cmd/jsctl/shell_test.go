//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const shop = `node item { has anchor label, weight = 1; }
walker init {
    spawn here ++> node::item(label="anvil", weight=70);
    spawn here ++> node::item(label="feather");
}
walker weigh {
    has total = 0, unit = "kg";
    take -->;
    item {
        total += here.weight;
    }
    with exit { report total; }
}
walker spin { spawn here ++> node::item(label="ghost"); std.out("spinning"); while (true) { } }
walker ask { name = std.input("Name? "); std.out("Hello, " + name); }
`

func newShop(t *testing.T) *desk {
	d := newDesk(t)
	d.write("shop.jac", shop)
	d.oneShot("sentinel", "register", "shop.jac", "-name", "shop")
	return d
}

func TestBannerAndLeaving(t *testing.T) {
	d := newShop(t)
	term := d.start("jsctl")
	shows(t, visible(term.prompt()), "Starting Jaseci Shell...", "session js.session, master admin, sentinel shop, graph ")
	term.await("jaseci > ")
	term.expect("grpah list", `did you mean "graph list"?`)
	term.expect("walker run nope", "error:", "nope")
	term.press("half a line" + ctrlC)
	term.prompt()
	term.expect("health", "True")
	term.press(ctrlD)
	if _, status := term.finish(); status != 0 {
		t.Errorf("the shell left with status %d", status)
	}

	term = d.start("jsctl", "-m")
	shows(t, visible(term.prompt()), "no active sentinel, no active graph")
	term.press("exit\r")
	if _, status := term.finish(); status != 0 {
		t.Errorf("the shell left with status %d", status)
	}
}

func TestHistory(t *testing.T) {
	d := newDesk(t)
	term := d.shell("-m")
	for _, line := range []string{
		"111 * 3", "master create ann -password hunter2", "master creat ann -passwrd hunter2", "walker summon w -key hunter2",
		`walker run w -ctx '{"api_key": "hunter2"}'`, "publogin http://ann:hunter2@ extra", ` "hunter2"`, "[40, # forty", "2]",
	} {
		term.enter(line)
	}
	term.press(ctrlD)
	term.finish()

	file := filepath.Join(d.home, ".local", "state", "jsctl", "history")
	hides(t, readFile(t, file), "hunter2")
	for _, name := range []string{file, filepath.Dir(file)} {
		if info, err := os.Stat(name); err != nil || info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s is not private: %v", name, err)
		}
	}
	term = d.shell("-m")
	term.expect(up, "[40, 2]")
	term.expect(ctrlR+"111", "333")
}

func TestTabCompletes(t *testing.T) {
	d := newShop(t)
	d.write("my notes/plan.jac", "")
	term := d.shell()
	term.enter("heaviest = (-->)[0];")
	for typed, want := range map[string]string{
		"gra\tli\t":                   "graph list ",
		"help sent\treg\t":            "help sentinel register ",
		"graph get -mo\tmer\t":        "graph get -mode mermaid ",
		"graph list --det\tt\t":       "graph list --detailed true ",
		"graph get -nd active:g\t":    "graph get -nd active:graph ",
		"walker run we\t":             "walker run weigh ",
		"walker run weigh -ctx \tu\t": `walker run weigh -ctx '{"unit": `,
		"jac run my\t\t":              `jac run my\ notes/plan.jac `,
		"edit 'my\t\t":                `edit 'my notes/plan.jac' `,
		"spawn here ++> node::it\t":   "spawn here ++> node::item",
		"1 + heav\t.wei\t":            "1 + heaviest.weight",
		"std.ou\t":                    "std.out",
	} {
		term.press(typed + "§")
		if line := visible(term.await("§")); !strings.HasSuffix(line, want+"§") {
			t.Errorf("%q gives %q, want %q", typed, line[strings.LastIndex(line, "jaseci > "):], want)
		}
		term.press(ctrlC)
		term.prompt()
	}
	term.press("graph active \t")
	shows(t, visible(term.await("unset")), "get", "set")
}

func TestThePromptFollowsTheActiveGraph(t *testing.T) {
	term := newShop(t).shell()
	term.enter("spawn here ++> node::item;")
	term.enter("cd 1")
	term.await("(item) jaseci > ")
	term.enter("graph create")
	hides(t, visible(term.await("jaseci > ")), "(item)")
}

func TestControlCRollsBack(t *testing.T) {
	d := newShop(t)
	term := d.shell()
	term.press("walker run spin\r")
	term.await("spinning")
	term.await("(Ctrl-C stops it)")
	term.press(ctrlC)
	shows(t, visible(term.prompt()), "error: interrupted")
	hides(t, term.enter("look"), "ghost")

	term = d.start("jsctl", "walker", "run", "spin")
	term.await("spinning")
	term.press(ctrlC)
	if _, status := term.finish(); status != 130 {
		t.Errorf("the status after Ctrl-C is %d", status)
	}
	hides(t, d.oneShot("graph", "get"), "ghost")
}

func TestProgramsShareTheKeyboard(t *testing.T) {
	term := newShop(t).shell()
	term.enter("walker run ask")
	term.await("Name? ")
	term.expect("Ada", "Hello, Ada")
	term.enter("walker run ask")
	term.press(ctrlC)
	shows(t, visible(term.prompt()), "interrupted")
	term.expect("health", "True")
}

func TestPastedBlocks(t *testing.T) {
	term := newDesk(t).shell("-m")
	term.press("\x1b[200~walker hello\r{\r\tif (true) {\tstd.out(\"hi \" + \"there\"); }\r}\rwalker run hello\r\x1b[201~")
	shows(t, visible(term.await("hi there")), continuation)
	term.prompt()
	term.enter("[1,")
	term.await(continuation)
	term.press(ctrlC)
	term.prompt()
	term.expect("6 * 7", "42")
}

const continuation = "   ... > "

func TestUnendedOutputSurvivesThePrompt(t *testing.T) {
	d := newDesk(t)
	d.write("dots.jac", `with entry { print("...", end=""); }`)
	shows(t, d.shell("-m").enter("jac run dots.jac"), "...\r\n")
}

func TestColourOnlyWhereWanted(t *testing.T) {
	d := newDesk(t)
	const colour = "\x1b[0m"
	shows(t, d.shell("-m").enter("info"), colour)
	hides(t, d.oneShot("-m", "info"), "\x1b")
	d.env = append(d.env, "NO_COLOR=1")
	term := d.start("jsctl", "-m")
	hides(t, term.prompt()+term.enter("info")+term.enter("help")+term.enter("grpah"), colour)
}

func TestTextCannotSteerTheTerminal(t *testing.T) {
	d := newDesk(t)
	const title = "\x1b]0;owned\a"
	d.write(title+".jac", "")
	d.write("n.jac", `node n { has anchor text; } walker init { has text; spawn here ++> node::n(text=text); }`)
	d.oneShot("sentinel", "register", "n.jac", "-auto_run_ctx", `{"text": "\u001b]0;owned\u0007"}`)
	term := d.shell()
	for _, line := range []string{"ls", "look", "look 1", "(-->)[0].text", "graph get -mode tree", "graph get"} {
		answer := term.enter(line)
		shows(t, answer, "owned")
		hides(t, answer, "\x1b]")
	}
	term.expect("graph get -mode png", "-o FILE")
}

func TestLongOutputIsPaged(t *testing.T) {
	d := newDesk(t, "PAGER=sed 's/^/paged: /'")
	term := d.shell("-m")
	term.expect("help", "paged: ")
	hides(t, term.enter("info"), "paged: ")
	output, _ := d.start("jsctl", "help").finish()
	hides(t, output, "paged: ")
}

func TestEditorGetsTheTerminal(t *testing.T) {
	d := newDesk(t, `EDITOR=sh -c 'echo ready; read line; echo "$line" > "$0"'`)
	term := d.shell("-m")
	term.press("edit new.jac\r")
	term.await("ready")
	term.press("walker init { report 6 * 7; }\r")
	term.prompt()
	term.expect("jac run new.jac", "42")
	shows(t, term.enter("clear"), "\x1b[2J")
}

func TestShellHoldsNoLock(t *testing.T) {
	d := newShop(t)
	term := d.shell()
	term.enter("anvil = (-->)[0];")
	term.enter("cd 1")
	term.await("(item) jaseci > ")
	d.oneShot("jac", "eval", "(-->)[0].weight = 71;")
	term.expect("anvil.weight", "71")
	d.oneShot("jac", "eval", "destroy (-->)[0];")
	term.expect("walker run weigh", "is gone")
	term.expect("pwd", "root\n")
}

func TestDebuggerOnATerminal(t *testing.T) {
	term := newShop(t).shell()
	term.expect("walker debug weigh", "> weigh at root")
	term.await("(debug) ")
	term.expect("", "> weigh at item", "anvil")
	term.expect("here.wei\t", "70")
	term.press("oops" + ctrlC)
	term.prompt()
	term.expect("cont\t", `"success": true`, "71")
}

func TestClosedPipeIsQuiet(t *testing.T) {
	d := newDesk(t)
	d.write("flood.jac", `walker init { while (true) { std.out("y"); } }`)
	output, err := d.command("sh", "-c", "jsctl -m jac run flood.jac | head -n 1").CombinedOutput()
	if err != nil || string(output) != "y\n" {
		t.Errorf("the output is %q, %v", output, err)
	}
}
