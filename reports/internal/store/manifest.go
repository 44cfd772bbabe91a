package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

const (
	manifestName = ".recount-manifest.json"
	// journalName lists the files of a commit that has begun, so that they are recount's own even if it never ends.
	journalName = ".recount-journal.json"
)

// part is a report, or a set of shared files. A build replaces, keeps or drops it as one.
type part struct {
	Files map[string]string `json:"files"` // hashes, by path
	Note  json.RawMessage   `json:"note,omitempty"`
}

// ownership has, for each path, the hashes of what recount may have left there.
type ownership map[string][]string

func (o ownership) add(parts map[string]*part) {
	for _, p := range parts {
		for name, sum := range p.Files {
			if !slices.Contains(o[name], sum) {
				o[name] = append(o[name], sum)
			}
		}
	}
}

// holds reports whether data is what recount wrote, allowing for the line ends that git may give it.
func (o ownership) holds(name string, data []byte) bool {
	return slices.Contains(o[name], hash(data)) ||
		slices.Contains(o[name], hash(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))))
}

func hash(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// readJSON leaves v as it is if there is no such file.
func readJSON(path string, v any) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if err := json.Unmarshal(data, v); err != nil {
		return fmt.Errorf("%s is damaged: %w\n  restore it, or move %s away and build again", path, err, filepath.Dir(path))
	}
	return nil
}

func (s *Store) writeJSON(path string, v any) error {
	data, err := json.MarshalIndent(v, "", " ")
	if err != nil {
		return err
	}
	staged, err := s.stage(append(data, '\n'))
	if err != nil {
		return err
	}
	return move(staged, path)
}
