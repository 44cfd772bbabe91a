// Package version names this release of recount.
package version

import (
	"regexp"
	"runtime/debug"
)

const (
	module = "github.com/recount/recount"
	// current stands for every build between releases. It holds no commit and no
	// date, because pages record the version and some pages are committed.
	current = "0.1.0"
)

// release is set by the linker:
//
//	-ldflags "-X github.com/recount/recount/internal/version.release=1.2.3"
var release string

// String returns the version, such as "0.1.0".
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return of(info)
	}
	return current
}

// of finds recount among the modules of a program, which may be someone else's.
func of(info *debug.BuildInfo) string {
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path != module || m.Replace != nil {
			continue
		}
		if tag := regexp.MustCompile(`^v(\d+\.\d+\.\d+)$`).FindStringSubmatch(m.Version); tag != nil {
			return tag[1]
		}
	}
	return current
}
