package cli_test

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/recount/recount/reports/check"
)

// newcomer returns a command of someone who has the recount binary and nothing else, not even npm.
func newcomer(t *testing.T, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "recount", args...)
	home := t.TempDir()
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH=", "HOME="+home, "XDG_CACHE_HOME="+home, "LocalAppData="+home)
	return cmd
}

func TestTutorial(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	dir, ran := t.TempDir(), 0
	step := regexp.MustCompile("(?ms)this as `(\\S+)`.*?^(?:````\\w+\n(.*?)^````|```\\w+\n(.*?)^```)$|^```console\n(.*?)^```$")
	for _, m := range step.FindAllStringSubmatch(string(page), -1) {
		if m[1] != "" {
			if err := os.WriteFile(filepath.Join(dir, m[1]), []byte(m[2]+m[3]), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		for _, session := range strings.Split(m[4], "$ recount ")[1:] {
			ran++
			if command, shown, _ := strings.Cut(session, "\n"); strings.HasPrefix(command, "serve") {
				tutorialServe(t, newcomer(t, dir, append(strings.Fields(command), "--port", "0")...))
			} else {
				tutorialCommand(t, dir, command, shown)
			}
		}
	}
	if want := strings.Count(string(page), "\n$ "); ran != want || ran == 0 {
		t.Errorf("ran %d of %d commands", ran, want)
	}
	for _, m := range regexp.MustCompile("`((?:output|site)/\\S+)`").FindAllStringSubmatch(string(page), -1) {
		if _, err := os.Stat(filepath.Join(dir, m[1])); err != nil {
			t.Error(err)
		}
	}
}

// tutorialCommand requires each line that the tutorial shows, and success unless it shows the exit status.
func tutorialCommand(t *testing.T, dir, command, shown string) {
	command, echoed := strings.CutSuffix(command, "; echo $?")
	cmd := newcomer(t, dir, strings.Fields(command)...)
	out, err := cmd.CombinedOutput()
	want := "0"
	if echoed {
		last := strings.LastIndexByte(strings.TrimSpace(shown), '\n') + 1
		shown, want = strings.TrimSpace(shown)[:last], strings.TrimSpace(shown)[last:]
	}
	if strconv.Itoa(cmd.ProcessState.ExitCode()) != want {
		t.Fatalf("recount %s: %v\n%s", command, err, out)
	}
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	for line := range strings.Lines(shown) {
		if !strings.Contains(squeeze(string(out)), squeeze(line)) {
			t.Errorf("recount %s does not print %q:\n%s", command, line, out)
		}
	}
}

func tutorialServe(t *testing.T, cmd *exec.Cmd) {
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}()
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	response, err := http.Get(regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line))
	if err != nil {
		t.Fatalf("serve printed %q: %v", line, err)
	}
	defer response.Body.Close()
	if page, _ := io.ReadAll(response.Body); !strings.Contains(string(page), "Brusselator") {
		t.Errorf("the served index lacks the report:\n%s", page)
	}
}

// verdictsOf runs a check --json, and returns the checks of each report.
func verdictsOf(t *testing.T, cmd *exec.Cmd) map[string][]check.Result {
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	var parsed struct {
		Reports []struct {
			ID     string
			Checks []check.Result
		}
	}
	if err == nil {
		err = json.Unmarshal(out, &parsed)
	}
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, &stderr)
	}
	all := map[string][]check.Result{}
	for _, r := range parsed.Reports {
		all[r.ID] = r.Checks
	}
	return all
}

func TestExamples(t *testing.T) {
	t.Parallel()
	const examples = "../../../docs/examples"
	all := verdictsOf(t, newcomer(t, ".", "check", "--json", examples, "gause-delay"))
	for _, id := range []string{"lorenz", "mackey-glass", "henon"} {
		if len(all[id]) == 0 {
			t.Errorf("%s checks nothing", id)
		}
		for _, c := range all[id] {
			if c.Verdict != check.Agrees {
				t.Errorf("%s: %+v", id, c)
			}
		}
	}
	table2 := func(id string) (rows string) {
		for _, c := range all[id] {
			if c.Where == "Table 2" {
				rows += strings.Join([]string{c.What, c.Printed, c.Computed, c.Formula, string(c.Verdict), c.Cause}, " | ") + "\n"
			}
		}
		return rows
	}
	if notebook, module := table2("gause-table2"), table2("gause-delay"); notebook != module || strings.Count(notebook, "π taken as 3.14") != 8 {
		t.Errorf("the notebook finds\n%s\nand the Go module\n%s", notebook, module)
	}
	if out, err := newcomer(t, ".", "build", examples, "--format", "markdown", "-o", t.TempDir()).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestGoStarterBuildsElsewhere(t *testing.T) {
	if testing.Short() {
		t.Skip("it links a program")
	}
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "My Audit")
	if out, err := newcomer(t, ".", "new", dir, "--go").CombinedOutput(); err != nil { // from inside this checkout
		t.Fatalf("%v\n%s", err, out)
	}
	run := exec.CommandContext(t.Context(), "go", "run", ".", "check", "--json")
	run.Dir, run.Env = dir, append(os.Environ(), "GOWORK=off")
	checks := verdictsOf(t, run)["my-audit"]
	if len(checks) != 5 || checks[0].Verdict != check.Agrees || checks[4].Cause != "π taken as 3.14" {
		t.Errorf("got %+v", checks)
	}
}
