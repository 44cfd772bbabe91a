package scene

import "math"

// Tick is a labelled value on an axis.
type Tick struct {
	At    float64
	Label string
}

// Ticks returns round values in view, about as many as asked for.
// The chart script's ticks follow the same rule, since it needs new ones at every zoom.
func (a *Axis) Ticks(about int) []Tick {
	about = max(about, 3)
	if a.Log && a.Max >= 10*a.Min {
		return a.decades(about)
	}
	step := RoundStep((a.Max - a.Min) / float64(about))
	if a.Whole {
		step = max(step, 1)
	}
	size := max(math.Abs(a.Min), math.Abs(a.Max))
	var ticks []Tick
	first := math.Ceil(a.Min/step - 1e-9)
	for i := range 3 * about {
		v := (first + float64(i)) * step
		if v > a.Max+1e-9*step {
			break
		}
		ticks = append(ticks, Tick{max(a.Min, min(a.Max, v)), tickLabel(v, step, size)})
	}
	return ticks
}

// decades returns powers of ten, with 2 and 5 times them if there is room.
func (a *Axis) decades(about int) []Tick {
	lo, hi := math.Log10(a.Min), math.Log10(a.Max)
	stride := max(1, RoundStep((hi-lo)/float64(about)))
	multiples := []float64{1}
	if 3*(hi-lo) <= float64(about)+2 || hi-lo < 2 {
		multiples = []float64{1, 2, 5}
	}
	var ticks []Tick
	for e := math.Floor(lo/stride) * stride; e <= hi+1e-9; e += stride {
		for _, m := range multiples {
			v := m * math.Pow10(int(e))
			if !a.InView(v) {
				continue
			}
			label := Number(v, 1)
			if lo < -4 || hi > 5 {
				label = scientific(v, 1)
			}
			ticks = append(ticks, Tick{max(a.Min, min(a.Max, v)), label})
		}
	}
	return ticks
}

// RoundStep returns the nearest of 1, 2 and 5 times a power of ten.
func RoundStep(step float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(step))))
	switch m := step / power; {
	case m < 1.5:
		return power
	case m < 3.3:
		return 2 * power
	case m < 7.2:
		return 5 * power
	}
	return 10 * power
}

// tickLabel gives all the labels of an axis the same decimals, and the same notation.
func tickLabel(v, step, size float64) string {
	place := int(math.Floor(math.Log10(step) + 1e-9))
	switch {
	case math.Abs(v) < step/2:
		return "0"
	case size >= 1e6 || size < 1e-3:
		return scientific(v, int(math.Floor(math.Log10(math.Abs(v))+1e-9))-place+1)
	}
	return Fixed(v, max(0, -place))
}
