package scene

// Color is a colour's role, which each theme fills in.
type Color int

// The hues are those of Okabe and Ito's palette for colour-blind readers,
// darkened or lightened where a thin line would be faint on the background.
const (
	Blue Color = iota
	Vermilion
	Green
	Purple
	Gold
	Ink
	Muted
	Faint // direction fields
	Grid
	Paper
	Wash  // a stable region
	Blush // an unstable one
	Shade // a region with nothing in it
	colors
)

var palette = [colors]struct{ light, dark string }{
	Blue:      {"#0072b2", "#56b4e9"},
	Vermilion: {"#c85200", "#f58f46"},
	Green:     {"#00875f", "#35c99c"},
	Purple:    {"#b0548b", "#e3a0c6"},
	Gold:      {"#a87500", "#ecd052"},
	Ink:       {"#1f2328", "#e6e8eb"},
	Muted:     {"#59636e", "#a2abb5"},
	Faint:     {"#b9c0c8", "#525b66"},
	Grid:      {"#e9ecef", "#272c33"},
	Paper:     {"#ffffff", "#14171c"},
	Wash:      {"#d3e8f5", "#1b3a50"},
	Blush:     {"#fdf1e8", "#2e2119"},
	Shade:     {"#e2e4e7", "#2e333a"},
}

// Light returns the colour in the light theme, as #rrggbb.
func (c Color) Light() string { return palette[c].light }

// Dark returns the colour in the dark theme, as #rrggbb.
func (c Color) Dark() string { return palette[c].dark }

// DarkTheme maps each colour of the light theme to its twin.
func DarkTheme() map[string]string {
	twins := make(map[string]string, colors)
	for _, c := range palette {
		twins[c.light] = c.dark
	}
	return twins
}

// Hue returns the colour of the ith series.
func Hue(i int) Color { return Color(i % int(Ink)) }

// Dash is a line's pattern, which tells series apart without colour.
type Dash int

// The patterns. There are three to five hues, so fifteen series differ.
const (
	Solid Dash = iota
	Dashed
	Dotted
)

// Pattern returns the pattern of the ith series.
func Pattern(i int) Dash { return Dash(i % 3) }

// Widths of lines, in pixels.
const (
	Hairline = 0.8
	Thin     = 1.1
	Regular  = 1.6
	Bold     = 2.1
)

// Shape is the outline of a marker.
type Shape int

// The shapes. The last three are not for series.
const (
	Circle Shape = iota
	Square
	Triangle
	Diamond
	Target // a circle with a cross: the start of an orbit
	Head   // an arrowhead
	Needle // an arrow with its shaft
)

// Marker is the symbol at a point.
type Marker struct {
	Shape  Shape
	Size   float64 // across, in pixels
	Hollow bool
}

// Symbol returns the marker of the ith series, smaller the more points it has.
func Symbol(i, points int) Marker {
	switch {
	case points > 600:
		return Marker{Size: 1.8}
	case points > 120:
		return Marker{Size: 2.8}
	case points > 40:
		return Marker{Shape: Shape(i % 4), Size: 4}
	}
	return Marker{Shape: Shape(i % 4), Size: 6}
}

// Outline returns the corners of a shape in the square from −1 to 1, with y
// upwards and arrows pointing up. A Circle has none, and a Target those of its cross.
func (s Shape) Outline() [][2]float64 {
	switch s {
	case Square:
		return [][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}
	case Triangle:
		return [][2]float64{{-1, -0.8}, {1, -0.8}, {0, 1}}
	case Diamond:
		return [][2]float64{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}
	case Target:
		return [][2]float64{{0, 0}, {-1, 0}, {1, 0}, {0, 0}, {0, -1}, {0, 1}}
	case Head:
		return [][2]float64{{0, 1}, {-0.75, -1}, {0, -0.5}, {0.75, -1}}
	case Needle:
		return [][2]float64{{0, 1}, {-0.35, 0.2}, {-0.07, 0.2}, {-0.07, -1}, {0.07, -1}, {0.07, 0.2}, {0.35, 0.2}}
	}
	return nil
}
