package progress

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlySlowWorkIsShown(t *testing.T) {
	for work, want := range map[time.Duration]string{950 * time.Millisecond: "", 1050 * time.Millisecond: "\r\x1b[Ksweep 25% (1 s)\r\x1b[K"} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			ctx, display := Show(context.Background(), &out)
			task := Start(ctx, "sweep", 4)
			task.Add(1)
			time.Sleep(work)
			task.End()
			display.Close()
			if out.String() != want {
				t.Errorf("after %v: %q, want %q", work, out.String(), want)
			}
		})
	}
}
