package system

import (
	"math"
	"slices"
)

// Limit is Eval for a point where that gave NaN. It replaces each NaN by the
// function's limit, and reports whether there is one: whether the values
// settle on the same number along several rays that lead into the box.
func (f *Func) Limit(t float64, x, taps, out []float64) bool {
	f.Eval(t, x, taps, out)
	if !allFinite(x) || !allFinite(taps) {
		return false
	}
	var rays [3][]float64
	for k := range rays {
		rays[k] = f.alongRay(k, t, x, taps)
	}
	for i, v := range out[:f.Len()] {
		if finite(v) {
			continue
		}
		for _, ray := range rays {
			if !math.IsNaN(v) || !(math.Abs(ray[i]-rays[0][i]) <= 1e-6*math.Abs(rays[0][i])) {
				return false
			}
		}
		out[i] = rays[0][i]
	}
	return true
}

// alongRay extrapolates the outputs to x along the k-th ray, and gives NaN for those that do not settle.
func (f *Func) alongRay(k int, t float64, x, taps []float64) []float64 {
	step := func(i int, v, h float64) float64 {
		h *= (0.2 + math.Mod(float64((i+1)*(k+1))*math.Phi, 1)) * max(1, math.Abs(v))
		if _, hi := f.sys.Limits(i); v >= hi {
			return v - h
		}
		return v + h
	}
	at := func(h float64) []float64 {
		nearX, nearTaps, out := slices.Clone(x), slices.Clone(taps), make([]float64, f.Len())
		for i, v := range x {
			nearX[i] = step(i, v, h)
		}
		for j, v := range taps {
			nearTaps[j] = step(f.sys.Taps()[j].Var, v, h)
		}
		f.Eval(t+h, nearX, nearTaps, out)
		return out
	}
	// Next to an exact zero the function can be evaluated far closer than rounding allows elsewhere.
	const h = 1e-6
	far, mid, near, tiny, tinier := at(4*h), at(2*h), at(h), at(1e-60), at(1e-120)
	for i := range near {
		coarse, fine := 2*mid[i]-far[i], 2*near[i]-mid[i]
		switch {
		case math.Abs(tinier[i]) < 1e-20 && math.Abs(tinier[i]) <= math.Abs(tiny[i]) && math.Abs(near[i]) < math.Abs(far[i]):
			near[i] = 0
		case math.Abs(fine-coarse) <= 1e-7*math.Abs(fine):
			near[i] = fine
		case math.Abs(fine) <= 1e-3*math.Abs(far[i]):
			near[i] = 0
		default:
			near[i] = math.NaN()
		}
	}
	return near
}
