package parallel

import (
	"context"
	"errors"
	"fmt"
	"testing"
)

func TestTheFirstErrorWins(t *testing.T) {
	for range 100 {
		err := Each(context.Background(), 50, func(i int) error {
			if i >= 7 {
				return fmt.Errorf("job %d", i)
			}
			return nil
		})
		if err == nil || err.Error() != "job 7" {
			t.Fatalf("error %v", err)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if err := Each(ctx, 5, func(int) error { return errors.New("ran") }); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
