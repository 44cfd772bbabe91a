package plots

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

func (j *job) roots(to *scene.Panel, p figure.Roots) error {
	m := p.Model
	complexPlane(to, m)
	point := j.point
	if !j.moving || p.State != nil {
		own, err := j.principal(m, p.State)
		if err == nil {
			point = &own
		} else if point = nil; !j.moving {
			return err
		}
	}
	if point == nil {
		to.Note("The equilibrium does not reach this value.")
		return nil
	}
	if p.Vary.Param != "" {
		return j.rootPaths(to, m, point.State, p.Vary)
	}
	s, shown := point.Spectrum, leading(point.Spectrum, m)
	if m.Kind() == model.Delay && !j.moving {
		// Enough of the infinitely many roots to show their chain.
		more, err := spectrum.Rightmost(m, point.State, len(shown)+4)
		if err != nil {
			return err
		}
		s, shown = more, more.Roots
	}
	coverRoots(to, m, shown)
	layers := [...]scene.Layer{
		{Name: "stable", Color: scene.Blue, Marker: scene.Marker{Size: 8}},
		{Name: "unstable", Color: scene.Vermilion, Marker: scene.Marker{Size: 8, Hollow: true}},
		{Name: "on the border", Color: scene.Ink, Marker: scene.Marker{Shape: scene.Square, Size: 7, Hollow: true}},
	}
	for i, z := range s.Roots {
		kind := 2
		if i < s.Unstable {
			kind = 1
		} else if growth(m, z) < -s.Errs[i] {
			kind = 0
		}
		layers[kind].Append(real(z), imag(z))
	}
	for _, l := range layers {
		l.Form = scene.Points
		to.Overlay(l)
	}
	return nil
}

// growth is positive for a root that is unstable.
func growth(m *model.Model, z complex128) float64 {
	if m.Kind() == model.Map {
		return cmplx.Abs(z) - 1
	}
	return real(z)
}

// leading returns the roots that decide the motion: as many as there are
// variables, every unstable one, and never half of a pair.
func leading(s spectrum.Spectrum, m *model.Model) []complex128 {
	n := min(len(s.Roots), max(len(m.Vars()), s.Unstable))
	if n > 0 && n < len(s.Roots) && imag(s.Roots[n-1]) > 0 {
		n++
	}
	return s.Roots[:n]
}

// complexPlane draws the border of stability.
func complexPlane(to *scene.Panel, m *model.Model) {
	label(to, "Re λ", "Im λ")
	if m.Kind() != model.Map {
		to.Rules = append(to.Rules, scene.Rule{Vertical: true, Color: scene.Ink})
		return
	}
	circle := scene.Layer{Color: scene.Ink, Width: scene.Thin, Behind: true}
	for degrees := 0.0; degrees <= 360; degrees += 2 {
		circle.Append(math.Sincos(degrees * math.Pi / 180))
	}
	to.Add(circle)
	to.Equal = true
}

// coverRoots brings roots into view, with some of the plane on each side of the imaginary axis.
func coverRoots(to *scene.Panel, m *model.Model, roots []complex128) {
	for _, z := range roots {
		to.Cover(real(z), imag(z))
		if m.Kind() != model.Map {
			reach := max(0.2*math.Abs(real(z)), 0.05*math.Abs(imag(z)))
			to.Cover(reach, reach)
			to.Cover(-reach, -reach)
		}
	}
}

// rootPaths draws where the leading roots go as a parameter grows.
func (j *job) rootPaths(to *scene.Panel, m *model.Model, state []float64, vary figure.Sweep) error {
	values := evenly(vary, 101)
	var paths []rootPath
	var ends [2]scene.Layer
	for i, point := range j.over(follow(m, state, vary.Param), values) {
		if point == nil {
			to.Note("The equilibrium does not last over the whole range.")
			continue
		}
		roots := leading(point.Spectrum, m)
		coverRoots(to, m, roots)
		paths = extendPaths(paths, roots, i)
		ends[1] = scene.Layer{Name: setting(vary.Param, values[i]), Form: scene.Points, Color: scene.Blue, Marker: scene.Marker{Size: 7}}
		for _, z := range roots {
			ends[1].Append(real(z), imag(z))
		}
		if ends[0].Name == "" {
			ends[0] = ends[1]
			ends[0].Marker = scene.Marker{Shape: scene.Target, Size: 9, Hollow: true}
		}
	}
	lines := make([]scene.Layer, len(paths))
	for i, path := range paths {
		lines[i] = scene.Layer{Name: "roots", Color: scene.Blue, Width: scene.Regular}
		for _, z := range path.roots {
			lines[i].Append(real(z), imag(z))
		}
		to.Overlay(lines[i])
	}
	to.Overlay(ends[0])
	to.Overlay(ends[1])
	to.Backdrop = func() {
		for _, l := range lines {
			to.Overlay(arrows(to, l))
		}
	}
	d, err := bifurcation.Through(j.ctx, m, state, vary.Param, vary.From, vary.To)
	if err != nil {
		return err
	}
	markCrossings(to, m, d.Points)
	return nil
}

// rootPath is one root at consecutive values of a parameter, up to the last'th.
type rootPath struct {
	roots []complex128
	last  int
}

// extendPaths joins each root at the ith value to the nearest path, closest
// pairs first. A root that is far from all has just come among the leading ones.
func extendPaths(paths []rootPath, roots []complex128, i int) []rootPath {
	roots = slices.Clone(roots)
	for len(roots) > 0 {
		path, root, least := -1, 0, math.Inf(1)
		for p := range paths {
			end := paths[p].roots[len(paths[p].roots)-1]
			for r, z := range roots {
				if d := cmplx.Abs(z - end); paths[p].last == i-1 && d < least && (d <= 0.5*cmplx.Abs(z) || imag(z) == 0 && imag(end) == 0) {
					path, root, least = p, r, d
				}
			}
		}
		if path < 0 {
			path, paths = len(paths), append(paths, rootPath{})
		}
		// Two real roots meet on the axis, and leave it at right angles.
		if before, z := paths[path].roots, roots[root]; len(before) > 0 {
			if end := before[len(before)-1]; imag(end) == 0 && imag(z) != 0 {
				paths[path].roots = append(paths[path].roots, complex(real(z), 0))
			} else if imag(end) != 0 && imag(z) == 0 {
				paths[path].roots = append(paths[path].roots, complex(real(end), 0))
			}
		}
		paths[path] = rootPath{append(paths[path].roots, roots[root]), i}
		roots = slices.Delete(roots, root, root+1)
	}
	return paths
}

// markCrossings marks where the roots cross the border, with the parameter's value.
func markCrossings(to *scene.Panel, m *model.Model, points []bifurcation.Point) {
	l := scene.Layer{Name: "crossing", Form: scene.Points, Color: scene.Vermilion, Marker: scene.Marker{Shape: scene.Diamond, Size: 10}}
	for _, p := range points {
		z := complex(0, p.Omega)
		if p.Type == bifurcation.Flip {
			z = -1
		} else if m.Kind() == model.Map {
			z = cmplx.Exp(z)
		}
		l.Append(real(z), imag(z))
		l.Labels = append(l.Labels, setting(p.Parameter, p.At))
		if imag(z) != 0 {
			l.Append(real(z), -imag(z))
			l.Labels = append(l.Labels, "")
		}
	}
	to.Add(l)
}
