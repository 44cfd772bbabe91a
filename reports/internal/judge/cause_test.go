package judge

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/recount/recount/reports/check"
)

func byFormula(v float64, values map[string]float64, steps ...string) check.Number {
	return check.Number{Value: v, Paper: &check.Paper{Steps: steps, Values: values}}
}

func TestCauses(t *testing.T) {
	rho := map[string]float64{"rho1": 0.1, "rho2": 0.25}
	a := map[string]float64{"a": math.Sqrt2 / 10}
	for _, c := range []struct {
		printed  string
		computed any
		want     string
	}{
		{"7.4913", check.Number{Value: 7.494832696, Omega: 0.916480878}, "π taken as 3.14"},
		{"4.44063", byFormula(math.Pi*math.Sqrt2, nil, "pi*sqrt(2)"), "π taken as 3.14"},
		{"4.44467", math.Pi * math.Sqrt2, "π taken as 22/7"},
		{"7.14286", byFormula(10/math.Sqrt2, a, "1/a"), "a rounded to 2 decimals"},
		{"2.6595745", byFormula(math.Sqrt(10/math.Sqrt2), a, "w = sqrt(a)", "1/w"), "w rounded to 3 decimals"},
		{"1.4142", -math.Sqrt2, "the sign is reversed"},
		{"0.0833 ± 0.5713i", []complex128{-0.08333 + 0.5713i, -0.08333 - 0.5713i}, "the sign is reversed"},
		{"1.8182", byFormula(2/0.9, rho, "2/(1 - rho1)"), "the wrong sign before rho1"},
		{"14.142", math.Sqrt2, "the decimal point is shifted"},
		{"1.4412", math.Sqrt2, "two digits are swapped"},
		{"81.03", math.Sqrt2, "degrees used for radians"},
		{"1.0349", byFormula(1+math.Sin(2), nil, "1 + sin(2)"), "degrees used for radians"},
		{"1.30103", byFormula(1+math.Ln2, nil, "1 + ln(2)"), "log₁₀ used for the natural logarithm"},
		{"2.6667", byFormula(2/0.9, rho, "2/(1 - rho1)"), "ρ₂ in place of ρ₁"},
		{"1.4779", math.Sqrt2, ""},
		{"1.4143", math.Sqrt2, ""}, // too near to tell any slip from chance
	} {
		if got := try(t, Statement{Text: c.printed}, c.computed); got.Verdict != check.Differs || got.Cause != c.want {
			t.Errorf("%s is %s with the cause %q, want %q", c.printed, got.Verdict, got.Cause, c.want)
		}
	}
}

// The formula is one on which every slip of the catalog has something to try.
func TestRandomWrongValuesSeldomGetACause(t *testing.T) {
	const trials = 1500
	for name, wrong := range map[string]func(r *rand.Rand, v float64) float64{
		"any digits":        func(r *rand.Rand, _ float64) float64 { return 1 + 9*r.Float64() },
		"within a half":     func(r *rand.Rand, v float64) float64 { return v * (0.5 + r.Float64()) },
		"within a tenth":    func(r *rand.Rand, v float64) float64 { return v * (0.9 + 0.2*r.Float64()) },
		"within a fiftieth": func(r *rand.Rand, v float64) float64 { return v * (0.98 + 0.04*r.Float64()) },
	} {
		random, offered := rand.New(rand.NewPCG(1, 2)), 0
		for range trials {
			a1, a2 := 1+random.Float64(), 1+random.Float64()
			v := (math.Atan(a1/a2)+math.Pi)/math.Sqrt(a1) + math.Log(a2*a2)
			n := byFormula(v, map[string]float64{"a1": a1, "a2": a2}, "w = sqrt(a1)", "(atan(a1/a2) + pi)/w + ln(a2^2)")
			if try(t, Statement{Text: strconv.FormatFloat(wrong(random, v), 'f', 3, 64)}, n).Cause != "" {
				offered++
			}
		}
		t.Logf("%s: %d of %d", name, offered, trials)
		if offered*100 >= trials {
			t.Errorf("%s: a cause for %d of %d random values of four digits", name, offered, trials)
		}
	}
}

func TestManyRandomRowsDoNotVouchForEachOther(t *testing.T) {
	const rows = 2000
	j, random := newJudge(), rand.New(rand.NewPCG(3, 4))
	for range rows {
		v := 1 + 8*random.Float64()
		if _, err := j.Check(t.Context(), Statement{Text: strconv.FormatFloat(v*(0.97+0.06*random.Float64()), 'f', 3, 64)}, v); err != nil {
			t.Fatal(err)
		}
	}
	j.Explain()
	offered := 0
	for _, c := range j.misses {
		if c.Cause != "" {
			offered++
		}
	}
	if offered*100 >= rows {
		t.Errorf("a cause for %d of %d rows", offered, rows)
	}
}
