package cli

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/recount/recount/internal/shell"
)

func init() { commands = append(commands, newCommand) }

const modulePath = "github.com/recount/recount"

// starter holds what `new` writes. Go files end in .txt there, to keep them out of this module.
//
//go:embed starter
var starter embed.FS

func newCommand(*app) *cobra.Command {
	var inGo bool
	var checkout string
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Start an audit: write a notebook that builds as it is",
		Long: `new writes DIR/report.md, a notebook that shows each kind of check on a made-up paper.
With --go it writes a Go program whose report's cells are Go functions. It overwrites nothing.

recount's Go module is not published, so such a program needs a checkout of it. Name one
with --recount, or run new from inside one.`,
		Example: "  recount new audit\n  recount new audit --go --recount ~/src/recount",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("name one folder, as in `recount new audit`")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := args[0]
			files, next := starterFiles("notebook", dir), fmt.Sprintf("recount check %s\n  recount serve %[1]s", shell.Quote(dir))
			var err error
			if inGo {
				files, next, err = goStarter(dir, checkout)
			} else if checkout != "" {
				err = errors.New("--recount goes with --go")
			}
			if err == nil {
				err = writeNew(dir, files)
			}
			if err == nil {
				printLines(cmd.OutOrStdout(), fmt.Sprintf("Wrote %s in %s. Next:\n  %s", strings.Join(slices.Sorted(maps.Keys(files)), ", "), dir, next))
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&inGo, "go", false, "write a Go report module")
	cmd.Flags().StringVar(&checkout, "recount", "", "with --go, the `folder` of a checkout of recount to build against")
	return cmd
}

var (
	notInName = regexp.MustCompile(`[^a-z0-9]+`)
	goLine    = regexp.MustCompile(`(?m)^go \S+$`)
)

// projectName makes a report's id, which also serves in a module path, of a folder's name.
func projectName(dir string) string {
	abs, _ := filepath.Abs(dir)
	return cmp.Or(strings.Trim(notInName.ReplaceAllString(strings.ToLower(filepath.Base(abs)), "-"), "-"), "audit")
}

func starterFiles(kind, dir string) map[string]string {
	files := map[string]string{}
	entries, _ := starter.ReadDir("starter/" + kind) // embedded, so it cannot fail
	for _, entry := range entries {
		text, _ := starter.ReadFile("starter/" + kind + "/" + entry.Name())
		files[strings.TrimSuffix(entry.Name(), ".txt")] = strings.ReplaceAll(string(text), `"NAME"`, `"`+projectName(dir)+`"`)
	}
	return files
}

// goStarter returns a Go report module, and the commands that run it. With a
// checkout it takes that one's requirements and sums, so that it builds as it is.
func goStarter(dir, checkout string) (files map[string]string, next string, err error) {
	files = starterFiles("go", dir)
	header := fmt.Sprintf("module audits/%s\n\nrequire %s v0.0.0\n\n", projectName(dir), modulePath)
	if checkout = cmp.Or(checkout, enclosingCheckout()); checkout == "" {
		files["go.mod"] = header + "go 1.26\n"
		return files, fmt.Sprintf("cd %s\n  go mod edit -replace %s=PATH   # PATH is a checkout of recount, which is not published\n  go mod tidy\n  go run . check",
			shell.Quote(dir), modulePath), nil
	}
	mod, ok := checkoutModule(checkout)
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if !ok || err != nil {
		return nil, "", fmt.Errorf("%s is not a checkout of recount: name the folder that holds its go.mod", checkout)
	}
	if checkout, err = filepath.Abs(checkout); err != nil {
		return nil, "", err
	}
	files["go.mod"] = header + fmt.Sprintf("replace %s => %q\n\n", modulePath, checkout) + mod[goLine.FindStringIndex(mod)[0]:]
	files["go.sum"] = string(sums)
	return files, fmt.Sprintf("cd %s\n  go run . check\n  go run . build", shell.Quote(dir)), nil
}

// checkoutModule returns the go.mod in dir, and whether it is recount's.
func checkoutModule(dir string) (string, bool) {
	data, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	mod := strings.ReplaceAll(string(data), "\r\n", "\n")
	return mod, err == nil && strings.HasPrefix(mod, "module "+modulePath+"\n") && goLine.MatchString(mod)
}

// enclosingCheckout returns the checkout that the working folder is in, or "".
func enclosingCheckout() string {
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, ok := checkoutModule(dir); ok {
			return dir
		}
	}
	return ""
}

// writeNew writes all of the files, or none if one of them is there already.
func writeNew(dir string, files map[string]string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var written []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(dir, name)
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			written = append(written, path)
			_, err = f.WriteString(files[name])
			err = errors.Join(err, f.Close())
		}
		if err == nil {
			continue
		}
		for _, path := range written {
			_ = os.Remove(path)
		}
		if errors.Is(err, fs.ErrExist) {
			return fmt.Errorf("%s is there already, so nothing was written: name another folder", path)
		}
		return err
	}
	return nil
}
