package tape

import "math"

// Op is one operation on up to three numbers.
type Op uint8

// The operations. A comparison gives 1 or 0, and If(a, b, c) is b where a is not 0.
const (
	Const Op = iota
	Input
	Add
	Sub
	Mul
	Div
	Pow
	Min
	Max
	Atan2
	Less
	LessEq
	Equal
	If
	Neg // the first operation of one argument
	Sqr
	Sqrt
	Exp
	Log
	Abs
	Sign
	Floor
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	Erf
)

// Arity returns the number of arguments of op.
func (op Op) Arity() int {
	switch {
	case op <= Input:
		return 0
	case op == If:
		return 3
	case op >= Neg:
		return 1
	}
	return 2
}

var functions = [...]func(float64) float64{
	Sqrt: math.Sqrt, Exp: math.Exp, Log: math.Log, Abs: math.Abs, Floor: math.Floor,
	Sin: math.Sin, Cos: math.Cos, Tan: math.Tan, Asin: math.Asin, Acos: math.Acos, Atan: math.Atan,
	Sinh: math.Sinh, Cosh: math.Cosh, Tanh: math.Tanh, Asinh: math.Asinh, Acosh: math.Acosh, Atanh: math.Atanh,
	Erf: math.Erf,
}

// Apply evaluates op. Arguments past its arity are ignored.
func (op Op) Apply(a, b, c float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Pow:
		return math.Pow(a, b)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Atan2:
		return math.Atan2(a, b)
	case Less:
		return truth(a < b)
	case LessEq:
		return truth(a <= b)
	case Equal:
		return truth(a == b)
	case If:
		if a != 0 {
			return b
		}
		return c
	case Neg:
		return -a
	case Sqr:
		return a * a
	case Sign:
		return truth(a > 0) - truth(a < 0)
	}
	return functions[op](a)
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
