package browsertest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// recorder keeps the failures that the harness reports.
type recorder struct {
	testing.TB
	text string
}

func (r *recorder) Error(args ...any)                 { r.text += fmt.Sprintln(args...) }
func (r *recorder) Errorf(format string, args ...any) { r.Error(fmt.Sprintf(format, args...)) }

func TestAFaultyPageFails(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.html")
	page := `<!doctype html><div style="width:2000px">wide</div><img src="gone.png">
		<script>console.error("logged"); throw new Error("thrown")</script>`
	if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
		t.Fatal(err)
	}
	r := &recorder{TB: t}
	p := Start(t).Open(r, FileURL(path), View{Width: 375})
	p.CheckWidth()
	p.CheckAccess()
	p.Close()
	for _, want := range []string{"sideways", "image-alt", "logged", "thrown", "ERR_FILE_NOT_FOUND"} {
		if !strings.Contains(r.text, want) {
			t.Errorf("%q is not among the failures:\n%s", want, r.text)
		}
	}
}
