// Package templates holds what the HTML edition is made of.
package templates

import "embed"

// Files has the pages' templates in html, their styles in css and their scripts
// in js. The browser libraries are not among them: libraries.json pins the
// version of each, and the checksum of every file that is used.
//
//go:embed html css js libraries.json
var Files embed.FS
