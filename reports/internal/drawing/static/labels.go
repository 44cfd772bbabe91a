package static

import (
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// ruleLabel is the label of a vertical rule, above the frame.
type ruleLabel struct {
	text        string
	color       scene.Color
	left, right vg.Length
	lane        int
}

// ruleLabels centres each label on its rule, in the lowest lane that has room.
// A printed and a computed value often stand on the same pixel.
func ruleLabels(p *scene.Panel, left, right vg.Length) []ruleLabel {
	var labels []ruleLabel
	for _, r := range p.Rules {
		if !r.Vertical || r.Label == "" || !p.X.InView(r.At) {
			continue
		}
		l := ruleLabel{text: shorten(r.Label, smallText, right-left), color: r.Color}
		width := measure(l.text, smallText)
		l.left = max(left, min(right-width, left+vg.Length(p.X.Unit(r.At))*(right-left)-width/2))
		l.right = l.left + width
		for slices.ContainsFunc(labels, func(o ruleLabel) bool {
			return o.lane == l.lane && o.left < l.right+6 && l.left < o.right+6
		}) {
			l.lane++
		}
		if l.lane < maxLanes {
			labels = append(labels, l)
		}
	}
	return labels
}

// labels writes the labels of points and of horizontal rules.
func (p painter) labels() {
	var taken []vg.Rectangle
	put := func(label string, col scene.Color, at vg.Point) {
		label = shorten(label, smallText, p.area.Size().X/2)
		if box, ok := p.spot(at, vg.Point{X: measure(label, smallText), Y: smallText}, taken); ok {
			taken = append(taken, box)
			style := text.Style{Color: ink(col), Handler: typesetter{canvas: p.canvas, halo: true}}
			style.Font.Size = smallText
			write(style, box.Min.X, box.Min.Y+2, label)
		}
	}
	for _, l := range p.panel.Layers {
		for i, label := range l.Labels {
			if label != "" && p.panel.InView(l.X[i], l.Y[i]) {
				put(label, scene.Ink, p.place(l.X[i], l.Y[i]))
			}
		}
	}
	for _, r := range p.panel.Rules {
		if !r.Vertical && r.Label != "" && p.panel.Y.InView(r.At) {
			put(r.Label, r.Color, vg.Point{X: p.area.Max.X, Y: p.area.Y(p.panel.Y.Unit(r.At))})
		}
	}
}

// spot chooses the corner of a point at which a label hides the least data,
// among those that are within the frame and free of other labels.
func (p painter) spot(at, size vg.Point, taken []vg.Rectangle) (best vg.Rectangle, ok bool) {
	least := math.MaxInt
	for _, offset := range []vg.Point{{X: 6, Y: 5}, {X: -6 - size.X, Y: 5}, {X: 6, Y: -16}, {X: -6 - size.X, Y: -16}} {
		box := vg.Rectangle{Min: at.Add(offset), Max: at.Add(offset).Add(size)}
		overlaps := func(o vg.Rectangle) bool {
			return o.Min.X < box.Max.X+2 && box.Min.X-2 < o.Max.X && o.Min.Y < box.Max.Y+2 && box.Min.Y-2 < o.Max.Y
		}
		if !p.area.Contains(box.Min) || !p.area.Contains(box.Max) || slices.ContainsFunc(taken, overlaps) {
			continue
		}
		hidden := 0
		for _, l := range p.panel.Layers {
			for i := 0; i < len(l.X) && l.Form != scene.Area; i += 1 + len(l.X)/2000 {
				if point := p.place(l.X[i], l.Y[i]); overlaps(vg.Rectangle{Min: point, Max: point}) {
					hidden++
				}
			}
		}
		if hidden < least {
			best, least, ok = box, hidden, true
		}
	}
	return best, ok
}
