package version

import (
	"runtime/debug"
	"testing"
)

func TestOnlyAReleaseChangesTheVersion(t *testing.T) {
	for v, want := range map[string]string{
		"v1.2.3":                               "1.2.3",
		"v1.2.3+dirty":                         current,
		"v1.2.4-0.20260101000000-0123456789ab": current,
		"(devel)":                              current,
	} {
		own := debug.Module{Path: module, Version: v}
		other := debug.Module{Path: "example.com/mine", Version: "v9.9.9"}
		for _, info := range []*debug.BuildInfo{{Main: own}, {Main: other, Deps: []*debug.Module{&own}}} {
			if got := of(info); got != want {
				t.Errorf("%s in %s: got %s, want %s", v, info.Main.Path, got, want)
			}
		}
	}
}
