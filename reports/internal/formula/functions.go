package formula

import (
	"math"
	"math/cmplx"
)

type function = func([]complex128) complex128

// analytic uses the real function where that is defined, since it is the more accurate.
func analytic(onReals func(float64) float64, f func(complex128) complex128) function {
	return func(z []complex128) complex128 {
		if y := onReals(real(z[0])); imag(z[0]) == 0 && !math.IsNaN(y) {
			return complex(y, 0)
		}
		return f(upper(z[0]))
	}
}

// onReals is undefined unless every argument is real.
func onReals(f func([]float64) float64) function {
	return func(z []complex128) complex128 {
		x := make([]float64, len(z))
		for i := range z {
			if x[i] = real(z[i]); math.Abs(imag(z[i])) > 1e-12*math.Abs(x[i]) {
				return cmplx.NaN()
			}
		}
		return complex(f(x), 0)
	}
}

func unary(f func(float64) float64) function {
	return onReals(func(x []float64) float64 { return f(x[0]) })
}

func fold(f func(a, b float64) float64) function {
	return onReals(func(x []float64) float64 {
		y := x[0]
		for _, v := range x[1:] {
			y = f(y, v)
		}
		return y
	})
}

func part(f func(complex128) float64) function {
	return func(z []complex128) complex128 { return complex(f(z[0]), 0) }
}

// complexParts are the functions that a formula has and a model does not.
var complexParts = map[string]function{
	"re":   part(func(z complex128) float64 { return real(z) }),
	"im":   part(func(z complex128) float64 { return imag(z) }),
	"arg":  part(func(z complex128) float64 { return cmplx.Phase(upper(z)) }),
	"conj": func(z []complex128) complex128 { return cmplx.Conj(z[0]) },
}

var functions = map[string]function{
	"exp": analytic(math.Exp, cmplx.Exp), "log": analytic(math.Log, cmplx.Log), "log10": analytic(math.Log10, cmplx.Log10),
	"sqrt": analytic(math.Sqrt, cmplx.Sqrt), "abs": part(size), "pow": power,
	"sin": analytic(math.Sin, cmplx.Sin), "cos": analytic(math.Cos, cmplx.Cos), "tan": analytic(math.Tan, cmplx.Tan),
	"sinh": analytic(math.Sinh, cmplx.Sinh), "cosh": analytic(math.Cosh, cmplx.Cosh), "tanh": analytic(math.Tanh, cmplx.Tanh),
	"asin": unary(math.Asin), "acos": unary(math.Acos), "atan": unary(math.Atan), "atan2": fold(math.Atan2),
	"asinh": unary(math.Asinh), "acosh": unary(math.Acosh), "atanh": unary(math.Atanh),
	"log2": unary(math.Log2), "erf": unary(math.Erf), "erfc": unary(math.Erfc), "floor": unary(math.Floor), "ceil": unary(math.Ceil),
	"min": fold(math.Min), "max": fold(math.Max),
	"mod":  fold(func(a, b float64) float64 { return a - b*math.Floor(a/b) }),
	"heav": unary(func(x float64) float64 { return real(truth(x >= 0).Z) }),
	"sign": unary(func(x float64) float64 { return real(truth(x > 0).Z - truth(x < 0).Z) }),
}
