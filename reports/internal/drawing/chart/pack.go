package chart

import (
	"math"
	"math/bits"
	"strconv"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// points is a series' data. The script unpacks it when the chart is mounted.
type points struct {
	X      any      `json:"x"` // each a list or a packed
	Y      any      `json:"y"`
	DX     list     `json:"dx,omitempty"`
	DY     list     `json:"dy,omitempty"`
	Labels []string `json:"labels,omitempty"`
	Behind bool     `json:"behind,omitempty"`
}

// fewPoints is the number of an author's own points that are kept whole: none thinned, none rounded.
const fewPoints = 2000

func pack(p *scene.Panel, l scene.Layer, detail scene.Detail) points {
	data := points{Behind: l.Behind, DX: rounded(l.DX, 3), DY: rounded(l.DY, 3)}
	for _, label := range l.Labels {
		data.Labels = append(data.Labels, scene.Clean(label))
	}
	steps := 1e5 // to an axis: under a pixel when zoomed a hundred times
	switch {
	case l.Exact && len(l.X) <= fewPoints:
		data.X, data.Y = list(l.X), list(l.Y)
		return data
	case l.Form == scene.Cloud:
		l = sortCloud(p, l)
		data.X, data.Y = column(l.X, &p.X, steps), column(l.Y, &p.Y, cloudSteps)
		return data
	case l.Form == scene.Points:
		detail.Tolerance = max(detail.Tolerance*4, float64(len(l.X))/50_000)
	}
	l = p.Thin(l, detail)
	data.X, data.Y = column(l.X, &p.X, steps), column(l.Y, &p.Y, steps)
	return data
}

// cloudSteps is the vertical resolution of a cloud: about ten times a panel's height.
const cloudSteps = 3000

// maxCloud is about the most points of a cloud that a chart holds, at a byte each.
const maxCloud = 300_000

// sortCloud orders each column of a cloud upwards and drops the points that
// coincide. The differences are then small, and most take one character.
func sortCloud(p *scene.Panel, l scene.Layer) scene.Layer {
	room := min(len(l.X), 2*maxCloud)
	sorted := scene.Layer{X: make([]float64, 0, room), Y: make([]float64, 0, room)}
	// A column holds its iterates in order, so the first so many are a fair sample of the rest.
	most := max(64, maxCloud/max(1, l.Columns))
	for from, to := 0, 0; from < len(l.X); from = to {
		var levels [cloudSteps/64 + 1]uint64 // a set
		least, greatest := cloudSteps, 0
		for to = from; to == from || to < len(l.X) && l.X[to] == l.X[from]; to++ {
			if v := p.Y.Unit(l.Y[to]); v >= 0 && v <= 1 {
				level := int(v*cloudSteps + 0.5)
				if to-from < most || level < least || level > greatest {
					levels[level/64] |= 1 << (level % 64)
					least, greatest = min(least, level), max(greatest, level)
				}
			}
		}
		for i, word := range levels {
			for ; word != 0 && p.X.InView(l.X[from]); word &= word - 1 {
				sorted.Append(l.X[from], p.Y.Value(float64(64*i+bits.TrailingZeros64(word))/cloudSteps))
			}
		}
	}
	return sorted
}

// list is numbers written in full, with null for a gap.
type list []float64

// MarshalJSON differs from the default in that NaN and infinity are no error.
func (l list) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, v := range l {
		if i > 0 {
			text = append(text, ',')
		}
		if math.IsNaN(v) || math.IsInf(v, 0) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, v, 'g', -1, 64)
		}
	}
	return append(text, ']'), nil
}

func rounded(values []float64, digits int) list {
	var l list
	for _, v := range values {
		l = append(l, scene.Round(v, digits))
	}
	return l
}

// packed is numbers as whole multiples of 10^Unit, each written as its
// difference from the one before. A difference d becomes 2d, or −2d−1 if it is
// negative, and then digits in base 32, the lowest first. Each digit is a
// character of the alphabet, from its second half if another digit follows.
// A gap is "!", and "*" and a count repeat the last value so many times.
type packed struct {
	Unit int    `json:"unit"`
	Code string `json:"code"`
}

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"

// column packs values to at least so many steps over an axis, where that is shorter than a list.
func column(values []float64, a *scene.Axis, steps float64) any {
	if len(values) <= 40 {
		// Ten digits, and more where the view is narrow for its distance from zero.
		digits := 10 + int(max(0, math.Log10(math.Abs(a.Max)/(a.Max-a.Min))-4))
		return rounded(values, digits)
	}
	if a.Log {
		return rounded(values, 6)
	}
	unit := int(math.Floor(math.Log10((a.Max - a.Min) / steps)))
	scale := math.Pow10(-unit)
	code := make([]byte, 0, 3*len(values))
	last := int64(0)
	for i := 0; i < len(values); i++ {
		if math.IsNaN(values[i]) {
			code = append(code, '!')
			continue
		}
		multiple := math.Round(values[i] * scale)
		if !(math.Abs(multiple) < 1<<50) {
			return list(values) // beyond the whole numbers of JavaScript
		}
		d := int64(multiple) - last
		code, last = appendDigits(code, uint64(d<<1^d>>63)), int64(multiple)
		repeats := 0
		for i+repeats+1 < len(values) && values[i+repeats+1] == values[i] {
			repeats++
		}
		if repeats > 2 {
			code, i = appendDigits(append(code, '*'), uint64(repeats)), i+repeats
		}
	}
	return packed{unit, string(code)}
}

func appendDigits(code []byte, n uint64) []byte {
	for ; n >= 32; n >>= 5 {
		code = append(code, alphabet[32+n&31])
	}
	return append(code, alphabet[n])
}
