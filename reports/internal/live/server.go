package live

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"mime"
	"net"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/recount/recount/templates"
)

// Part is a set of files that change together, such as one report.
type Part struct {
	Files map[string][]byte // by their paths in the site
	// Errors are shown over its pages.
	Errors string
}

// Server serves a site from memory, so no request can reach a file on disk.
type Server struct {
	mu      sync.Mutex
	parts   map[string]*version
	files   map[string]*version
	errors  string
	changed chan struct{} // closed at the next Publish
}

type version struct {
	Part
	stamp string
}

// NewServer returns a Server with no files.
func NewServer() *Server { return &Server{changed: make(chan struct{})} }

// Publish replaces the site. The pages of a part whose files differ reload, and errors is shown over every page.
func (s *Server) Publish(parts map[string]Part, errors string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	previous, now := s.parts, fmt.Sprint(time.Now().UnixNano())
	s.parts, s.files, s.errors = map[string]*version{}, map[string]*version{}, errors
	for name, part := range parts {
		v := &version{part, now}
		if old := previous[name]; old != nil && maps.EqualFunc(old.Files, part.Files, bytes.Equal) {
			v.stamp = old.stamp
		}
		s.parts[name] = v
		for file := range part.Files {
			s.files[file] = v
		}
	}
	close(s.changed)
	s.changed = make(chan struct{})
}

// state is what a page is told. It reloads when Version is not its own.
type state struct {
	Version string `json:"version"` // empty if the page is gone
	Errors  string `json:"errors"`
}

func (s *Server) find(address string) (data []byte, st state, changed <-chan struct{}) {
	name := strings.TrimPrefix(address, "/")
	if strings.HasSuffix(address, "/") {
		name += "index.html"
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	v := s.files[name]
	if v == nil {
		return nil, state{Errors: strings.TrimSpace(s.errors + "\nThis page is no longer part of the site.")}, s.changed
	}
	return v.Files[name], state{v.stamp, strings.TrimSpace(s.errors + "\n" + v.Errors)}, s.changed
}

// ServeHTTP implements http.Handler.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	// Another site's page could otherwise run search.js, and so read an unpublished report.
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	switch {
	case !isLoopback(r.Host): // a stranger's name that resolves to this machine
		http.Error(w, "recount serves only localhost", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		http.Error(w, "recount serves only GET and HEAD", http.StatusMethodNotAllowed)
	case r.URL.Path == "/.recount/events":
		s.stream(w, r)
	case r.URL.Path == "/.recount/live.js":
		http.ServeFileFS(w, r, templates.Files, "js/live.js")
	default:
		s.file(w, r)
	}
}

func isLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	return strings.EqualFold(name, "localhost") || net.ParseIP(name).IsLoopback()
}

func (s *Server) file(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	data, st, _ := s.find(name)
	if st.Version == "" {
		if _, folder, _ := s.find(name + "/"); folder.Version != "" {
			http.Redirect(w, r, r.URL.EscapedPath()+"/", http.StatusFound)
		} else {
			http.NotFound(w, r)
		}
		return
	}
	if strings.HasSuffix(name, "/") || path.Base(name) == "index.html" {
		script := `<script defer src="/.recount/live.js" data-version="` + st.Version + `"></script>` + "\n</head>"
		name, data = "index.html", bytes.Replace(data, []byte("</head>"), []byte(script), 1)
	}
	// Left to itself, ServeContent would take a linked model that begins with <script> for a page.
	if mime.TypeByExtension(path.Ext(name)) == "" {
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}

// stream sends the state of a page as server-sent events, now and after every change.
func (s *Server) stream(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	for {
		_, st, changed := s.find(r.URL.Query().Get("page"))
		message, _ := json.Marshal(st) // strings cannot fail
		fmt.Fprintf(w, "data: %s\n\n", message)
		if http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}
