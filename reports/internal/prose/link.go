package prose

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
)

// maxAttachment is the size, in bytes, of the largest file that is published with a report.
const maxAttachment = 20 << 20

// Only kinds of file that a browser does not run are published. For SVG, see Page.Embeds.
var (
	imageTypes = []string{".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".svg"}
	dataTypes  = []string{".csv", ".tsv", ".txt", ".model", ".ode", ".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif"}
)

// address parses a destination as a browser will see it. It is nil if that fails.
func address(destination []byte) *url.URL {
	u, _ := url.Parse(string(util.URLEscape(destination, true)))
	return u
}

func (p *Page) permits(u *url.URL) bool {
	return p.AllowHTML || u != nil && slices.Contains([]string{"", "http", "https", "mailto", "ftp"}, u.Scheme)
}

func isLocal(u *url.URL) bool { return u != nil && u.Scheme == "" && u.Host == "" }

func hasType(name string, types []string) bool {
	return slices.Contains(types, strings.ToLower(path.Ext(name)))
}

func (t *Text) link(n *ast.Link) {
	u := address(n.Destination)
	switch {
	case !t.page.permits(u):
		unwrap(n)
	case isLocal(u) && hasType(u.Path, dataTypes):
		published, err := t.page.attach(u.Path)
		if err != nil {
			t.page.warnf("the link to %s is left out: %v", u.Path, err)
			unwrap(n)
			return
		}
		n.Destination = published
	}
}

func (t *Text) autoLink(n *ast.AutoLink) {
	if n.AutoLinkType == ast.AutoLinkURL && !t.page.permits(address(n.URL(t.source))) {
		n.Parent().ReplaceChild(n.Parent(), n, literal(n.Label(t.source)))
	}
}

// image publishes a local image with the report. One from elsewhere becomes a
// link, since a page must not tell another site who reads it.
func (t *Text) image(n *ast.Image) {
	u := address(n.Destination)
	switch {
	case isLocal(u):
		published, err := []byte(nil), errors.New("it is no PNG, JPEG, GIF, WebP, AVIF or SVG file")
		if hasType(u.Path, imageTypes) {
			published, err = t.page.attach(u.Path)
		}
		if err != nil {
			t.page.warnf("the image %s is left out: %v", u.Path, err)
			unwrap(n)
			return
		}
		n.Destination = published
	case t.page.AllowHTML:
	case t.page.permits(u) && !within(n, ast.KindLink):
		link := ast.NewLink()
		link.Destination = n.Destination
		link.AppendChild(link, literal([]byte(cmp.Or(t.plain(n), u.String()))))
		n.Parent().ReplaceChild(n.Parent(), n, link)
	default:
		unwrap(n)
	}
}

// attach reads a file of the notebook's folder, and returns the address at which it is published.
func (p *Page) attach(name string) ([]byte, error) {
	name = path.Clean(name)
	if p.Files == nil || !fs.ValidPath(name) || strings.Contains(name, `\`) {
		return nil, errors.New("it is not in the notebook's folder")
	}
	published := "files/" + name
	if _, done := p.Attachments[published]; !done {
		data, err := readAttachment(p.Files, name)
		if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
			err = pathError.Err
		}
		if err != nil {
			return nil, err
		}
		p.Attachments[published] = data
	}
	return []byte((&url.URL{Path: published}).EscapedPath()), nil
}

func readAttachment(files fs.FS, name string) ([]byte, error) {
	// Opening a named pipe would wait for ever.
	if info, err := fs.Stat(files, name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() || info.Size() > maxAttachment {
		return nil, fmt.Errorf("it is not a file of at most %d MB", maxAttachment>>20)
	}
	f, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxAttachment))
}

// rawHTML shows HTML as the text that it is. A comment is dropped.
func (t *Text) rawHTML(node ast.Node) {
	if t.page.AllowHTML {
		return
	}
	raw := bytes.TrimSpace(t.raw(node))
	switch parent := node.Parent(); {
	case bytes.HasPrefix(raw, []byte("<!--")) && bytes.Index(raw, []byte("-->")) == len(raw)-3:
		parent.RemoveChild(parent, node)
	case node.Type() == ast.TypeInline:
		parent.ReplaceChild(parent, node, literal(raw))
	default:
		replaceByParagraph(node, string(raw))
	}
}

// raw returns the source of HTML or of a block of code.
func (t *Text) raw(node ast.Node) []byte {
	if n, ok := node.(*ast.RawHTML); ok {
		return n.Segments.Value(t.source)
	}
	raw := node.Lines().Value(t.source)
	if n, ok := node.(*ast.HTMLBlock); ok && n.HasClosure() {
		raw = append(raw, n.ClosureLine.Value(t.source)...)
	}
	return raw
}

// literal returns text in which no backslash or entity has a meaning.
func literal(text []byte) ast.Node {
	n := ast.NewString(text)
	n.SetRaw(true)
	return n
}

func replaceByParagraph(n ast.Node, text string) {
	paragraph := ast.NewParagraph()
	paragraph.AppendChild(paragraph, literal([]byte(text)))
	n.Parent().ReplaceChild(n.Parent(), n, paragraph)
}

// unwrap replaces a link or an image by its text.
func unwrap(n ast.Node) {
	parent := n.Parent()
	for n.HasChildren() {
		parent.InsertBefore(parent, n, n.FirstChild())
	}
	parent.RemoveChild(parent, n)
}
