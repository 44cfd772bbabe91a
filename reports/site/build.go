package site

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/internal/progress"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/internal/render"
	"github.com/recount/recount/reports/internal/store"
)

// The parts of an edition that belong to no report. No id begins with a dot.
const (
	indexPart     = ".index"
	librariesPart = ".libraries"
)

// Build runs the reports and writes their pages, and an index that also has the
// reports of earlier builds. The same reports always give the same bytes.
//
// If a cell or a figure fails, the site is written all the same, and the error
// holds each fault and [ErrIncomplete]. After any other error, or if ctx ends,
// the previous site is as it was. No file that recount did not write is ever
// deleted or replaced.
func Build(ctx context.Context, list []*reports.Report, options Options) error {
	options.Dir = cmp.Or(options.Dir, "output")
	if err := checkIDs(list); err != nil {
		return err
	}
	p, err := newPress(ctx, options)
	if err != nil {
		return err
	}
	s, err := store.Open(ctx, options.Dir)
	if err != nil {
		return err
	}
	defer s.Close()
	b := &build{Options: options, press: p, list: list, editions: map[string]*store.Edition{}}
	for _, format := range p.formats {
		if b.editions[format], err = s.Edition(format); err != nil {
			return err
		}
	}
	if err := b.stage(ctx); err != nil {
		return err
	}
	notices, err := s.Commit()
	var faults []error
	for _, proof := range b.proofs {
		options.warn(proof.warnings...)
		faults = append(faults, proof.faults...)
	}
	options.warn(notices...)
	if err != nil || faults == nil {
		return err
	}
	return errors.Join(append(faults, ErrIncomplete)...)
}

type build struct {
	Options
	press    *press
	list     []*reports.Report
	editions map[string]*store.Edition
	proofs   []*proof
}

func (b *build) stage(ctx context.Context) error {
	task := progress.Start(ctx, "reports", len(b.list))
	defer task.End()
	b.proofs = make([]*proof, len(b.list))
	err := parallel.Each(ctx, len(b.list), func(i int) (err error) {
		defer task.Add(1)
		b.proofs[i], err = b.stageReport(ctx, b.list[i])
		return err
	})
	for _, format := range b.press.formats {
		if err == nil {
			err = b.stageIndex(format)
		}
	}
	return cmp.Or(err, context.Cause(ctx))
}

func (b *build) stageReport(ctx context.Context, r *reports.Report) (*proof, error) {
	proof, err := b.press.print(ctx, r)
	if err != nil {
		return nil, err
	}
	for _, format := range b.press.formats {
		note, err := json.Marshal(proof.cards[format])
		if err != nil {
			return nil, err
		}
		if err := b.editions[format].Write(r.ID, proof.files[format], note); err != nil {
			return nil, err
		}
	}
	proof.files = nil // so that memory does not grow with the number of reports
	return proof, nil
}

func (b *build) stageIndex(format string) error {
	e := b.editions[format]
	cards := b.keep(e, format)
	if format == htmlEdition {
		// Kept pages may need libraries that this build lacks or does not use.
		if files := b.press.assets.Libraries(); len(files) > 0 && !b.SelfContained {
			if err := e.Write(librariesPart, files, nil); err != nil {
				return err
			}
		}
		if len(cards) > 0 {
			e.Keep(librariesPart)
		}
	}
	for i, r := range b.list {
		cards = append(cards, b.proofs[i].cards[format])
		e.Sources[r.ID] = b.source(r)
	}
	files, err := b.press.index(format, cards)
	if err != nil {
		return err
	}
	return e.Write(indexPart, files, nil)
}

// keep carries over the reports of earlier builds that still exist, and returns their cards.
func (b *build) keep(e *store.Edition, format string) []render.Card {
	if b.Prune {
		return nil
	}
	rebuilt := map[string]bool{}
	for _, r := range b.list {
		rebuilt[strings.ToLower(r.ID)] = true
	}
	page := "/index.html"
	if format == markdownEdition {
		page = "/README.md"
	}
	var cards []render.Card
	for id, note := range e.Notes() {
		var card render.Card
		if !rebuilt[strings.ToLower(id)] && json.Unmarshal(note, &card) == nil && e.Has(id+page) && !b.removed(card, e.Sources[id]) {
			e.Keep(id)
			cards = append(cards, card)
		}
	}
	return cards
}

// removed reports whether a report is known to be gone. One whose source was not recorded stays.
func (b *build) removed(card render.Card, source string) bool {
	if card.Module {
		return b.Modules != nil && !slices.ContainsFunc(b.Modules, func(r *reports.Report) bool { return r.ID == card.ID })
	}
	if source == "" {
		return false
	}
	_, err := os.Stat(filepath.Join(realPath(b.Dir), filepath.FromSlash(source)))
	return errors.Is(err, fs.ErrNotExist)
}

// source leads from the output folder to a report's notebook, so that it stays true when a project moves.
func (b *build) source(r *reports.Report) string {
	if r.Path() == "" {
		return ""
	}
	dir, err := filepath.Rel(realPath(b.Dir), realPath(filepath.Dir(r.Path())))
	if err != nil { // on another drive
		return ""
	}
	return filepath.ToSlash(filepath.Join(dir, filepath.Base(r.Path())))
}

// realPath makes a path absolute and follows its links, as far as that can be done.
func realPath(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
