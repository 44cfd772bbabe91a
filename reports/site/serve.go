package site

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/internal/live"
	"github.com/recount/recount/reports/internal/render"
)

// Preview says what Serve shows, and where.
type Preview struct {
	// Listener must be on a loopback address. Serve closes it.
	Listener net.Listener
	// Reports lists the reports. It is called again whenever a file may have changed.
	Reports func() ([]*reports.Report, error)
	// Folders are watched for new notebooks. Names that are no folders are ignored.
	Folders []string
	// Ready, if not nil, is called once, when the first build can be seen.
	Ready func()
}

// Serve shows the HTML edition until ctx ends, and then returns nil. When a file
// that a report has read changes, it rebuilds that report, and its open pages
// reload. It writes no file, and of the options uses Assets, AllowHTML and Log.
func Serve(ctx context.Context, preview Preview, options Options) error {
	defer preview.Listener.Close()
	if address, ok := preview.Listener.Addr().(*net.TCPAddr); !ok || !address.IP.IsLoopback() {
		return fmt.Errorf("a preview listens on a loopback address, not on %s", preview.Listener.Addr())
	}
	options = Options{Formats: []string{htmlEdition}, Assets: options.Assets, AllowHTML: options.AllowHTML, Log: options.Log}
	p, err := newPress(ctx, options)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &session{Preview: preview, Options: options, press: p, watcher: live.NewWatcher(ctx), server: live.NewServer()}
	list, err := s.list()
	if err != nil {
		return err
	}
	for s.built == nil && ctx.Err() == nil { // a save may cancel the first build too
		if err := s.refresh(ctx, list); err != nil && !errors.Is(err, context.Canceled) {
			return err
		}
	}
	server := &http.Server{Handler: s.server, ReadHeaderTimeout: 10 * time.Second}
	ended := make(chan error, 1)
	go func() {
		ended <- server.Serve(preview.Listener)
		stop()
	}()
	if preview.Ready != nil && ctx.Err() == nil {
		preview.Ready()
	}
	s.follow(ctx)
	server.Close()
	if err := <-ended; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// session is the state of a preview.
type session struct {
	Preview
	Options
	press   *press
	watcher *live.Watcher
	server  *live.Server

	built   map[string]*built // by id
	parts   map[string]live.Part
	trouble string // why the reports could not be listed or written
}

// built is a report as it was last built.
type built struct {
	path  string
	files *live.Files // nil for a Go report, which cannot change
	proof *proof
}

func (s *session) list() ([]*reports.Report, error) {
	for _, folder := range s.Folders {
		s.watcher.Folder(folder)
	}
	list, err := s.Reports()
	if err != nil {
		return nil, err
	}
	return list, checkIDs(list)
}

// follow keeps the last good pages up while something is wrong, with the reason over them.
func (s *session) follow(ctx context.Context) {
	for s.watcher.Wait(ctx); ctx.Err() == nil; s.watcher.Wait(ctx) {
		list, err := s.list()
		if err == nil {
			err = s.refresh(ctx, list)
		}
		if err != nil && !errors.Is(err, context.Canceled) && err.Error() != s.trouble {
			s.trouble = err.Error()
			s.log(s.trouble)
			s.server.Publish(s.parts, s.trouble)
		}
	}
}

// refresh rebuilds the reports that are new or have changed. Another save cancels it.
func (s *session) refresh(ctx context.Context, list []*reports.Report) error {
	ctx, cancel := s.watcher.UntilEdit(ctx)
	defer cancel()
	start := time.Now()
	next := map[string]*built{}
	var stale []*reports.Report
	for _, r := range list {
		b := s.built[r.ID]
		if b == nil || b.path != r.Path() || b.files != nil && b.files.Changed() {
			b, stale = &built{path: r.Path()}, append(stale, r)
		}
		next[r.ID] = b
	}
	if s.built != nil && maps.Equal(next, s.built) && s.trouble == "" {
		return nil
	}
	err := parallel.Each(ctx, len(stale), func(i int) (err error) {
		r, b := *stale[i], next[stale[i].ID]
		if b.path != "" {
			b.files = s.watcher.Track(r.Files, filepath.Dir(b.path))
			r.Files = b.files
		}
		b.proof, err = s.press.print(ctx, &r)
		return err
	})
	if err != nil {
		return err
	}
	first := s.built == nil
	if err := s.publish(next); err != nil {
		return err
	}
	for _, r := range stale {
		s.warn(next[r.ID].proof.warnings...)
		s.log(errorText(next[r.ID].proof.faults))
		if !first {
			s.log(fmt.Sprintf("rebuilt %s in %d ms", r.ID, time.Since(start).Milliseconds()))
		}
	}
	return nil
}

func (s *session) publish(next map[string]*built) error {
	parts := map[string]live.Part{librariesPart: {Files: s.press.assets.Libraries()}}
	var cards []render.Card
	var faults []error
	for _, id := range slices.Sorted(maps.Keys(next)) {
		proof := next[id].proof
		parts[id] = live.Part{Files: proof.files[htmlEdition], Errors: errorText(proof.faults)}
		cards, faults = append(cards, proof.cards[htmlEdition]), append(faults, proof.faults...)
	}
	index, err := s.press.index(htmlEdition, cards)
	if err != nil {
		return err
	}
	parts[indexPart] = live.Part{Files: index, Errors: errorText(faults)}
	s.built, s.parts, s.trouble = next, parts, ""
	s.server.Publish(parts, "")
	return nil
}

func errorText(faults []error) string {
	texts := make([]string, len(faults))
	for i, err := range faults {
		texts[i] = err.Error()
	}
	return strings.Join(texts, "\n")
}
