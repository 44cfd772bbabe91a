package interp

import (
	"math"
	"math/big"
	"math/cmplx"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// binary applies an arithmetic operator as Python does.
func (s *Session) binary(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	if format, ok := x.(starlark.String); ok && op == syntax.PERCENT {
		return s.percent(string(format), y)
	}
	x, y = whole(x), whole(y)
	i, xInt := x.(starlark.Int)
	j, yInt := y.(starlark.Int)
	if xInt && yInt && op != syntax.SLASH && (op != syntax.STARSTAR || j.Sign() >= 0) {
		return integers(op, i, j)
	}
	a, xNumber := AsNumber(x)
	b, yNumber := AsNumber(y)
	switch {
	case xNumber && yNumber && (xInt && math.IsInf(a.Float(), 0) || yInt && math.IsInf(b.Float(), 0)):
		return nil, Errorf("the integer is too large for a float")
	case xNumber && yNumber:
		return arithmetic(op, a, b)
	case op == syntax.STAR && xInt && starlark.Len(y) > 0 && float64(starlark.Len(y))*a.Float() > MaxItems,
		op == syntax.STAR && yInt && starlark.Len(x) > 0 && float64(starlark.Len(x))*b.Float() > MaxItems,
		op == syntax.PLUS && starlark.Len(x)+starlark.Len(y) > MaxItems:
		return nil, tooLong()
	}
	v, err := starlark.Binary(op, x, y)
	if err != nil {
		return nil, mismatch(op, x, y)
	}
	return v, nil
}

func mismatch(op syntax.Token, x, y starlark.Value) error {
	err := Errorf("cannot compute %s %s %s", TypeName(x), op, TypeName(y))
	either := func(name string) bool { return x.Type() == name || y.Type() == name }
	switch {
	case either("string"):
		err.Hint = `write float(text) for a number, or f"{x}" for text`
	case either("list") || either("tuple"):
		err.Hint = "a list is no vector; write [2*x for x in xs]"
	case either("builtin_function_or_method") || either("function"):
		err.Hint = "call the function, with parentheses"
	}
	return err
}

func integers(op syntax.Token, x, y starlark.Int) (starlark.Value, error) {
	if y.Sign() == 0 && (op == syntax.SLASHSLASH || op == syntax.PERCENT) {
		return nil, Errorf("division by zero")
	}
	if op != syntax.STARSTAR {
		return starlark.Binary(op, x, y)
	}
	base := x.BigInt()
	if size := base.BitLen() - 1; size > 0 && float64(size)*float64(y.Float()) > MaxBits {
		return nil, tooLarge()
	}
	return starlark.MakeBigInt(new(big.Int).Exp(base, y.BigInt(), nil)), nil
}

func arithmetic(op syntax.Token, a, b Number) (starlark.Value, error) {
	if op == syntax.STARSTAR {
		return power(a, b)
	}
	if b.Value == 0 && (op == syntax.SLASH || op == syntax.SLASHSLASH || op == syntax.PERCENT) {
		return nil, Errorf("division by zero")
	}
	isComplex := a.Complex || b.Complex
	if _, ok := operate(op, isComplex, a.Value, b.Value); !ok {
		return nil, mismatch(op, a.value(), b.value())
	}
	result := Number{Complex: isComplex}
	if a.Err == 0 && b.Err == 0 {
		result.Value, _ = operate(op, isComplex, a.Value, b.Value)
		return result.value(), nil
	}
	result.Value, result.Err = propagate(func(z []complex128) complex128 {
		v, _ := operate(op, isComplex, z[0], z[1])
		return v
	}, a, b)
	if op == syntax.STAR {
		result.Err += product(a.Err, b.Err) // all that there is when both factors are near zero
	}
	if op == syntax.SLASH && b.Err >= cmplx.Abs(b.Value) {
		result.Err = math.Inf(1)
	}
	return result.value(), nil
}

// product is a*b, with 0·∞ taken as 0.
func product(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// operate keeps real operands out of complex arithmetic, where ∞·1 has a NaN part.
func operate(op syntax.Token, isComplex bool, z, w complex128) (complex128, bool) {
	x, y := real(z), real(w)
	switch {
	case op == syntax.PLUS:
		return z + w, true
	case op == syntax.MINUS:
		return z - w, true
	case isComplex && op == syntax.STAR:
		return z * w, true
	case isComplex:
		return z / w, op == syntax.SLASH
	case op == syntax.STAR:
		return complex(x*y, 0), true
	case op == syntax.SLASH:
		return complex(x/y, 0), true
	}
	rest := float64(starlark.Float(x).Mod(starlark.Float(y)))
	if op == syntax.SLASHSLASH {
		return complex(math.Round((x-rest)/y), 0), true
	}
	return complex(rest, 0), op == syntax.PERCENT
}

func power(base, exponent Number) (starlark.Value, error) {
	x, y := base.Float(), exponent.Float()
	if base.Value == 0 && (y < 0 || imag(exponent.Value) != 0) {
		return nil, Errorf("zero cannot be raised to a negative or complex power")
	}
	result := Number{Complex: base.Complex || exponent.Complex || x < 0 && y != math.Floor(y) && !math.IsNaN(y)}
	result.Value, result.Err = propagate(func(z []complex128) complex128 {
		if result.Complex {
			return complexPower(z[0], z[1])
		}
		return complex(math.Pow(real(z[0]), real(z[1])), 0)
	}, base, exponent)
	if cmplx.IsInf(result.Value) && !cmplx.IsInf(base.Value) && !cmplx.IsInf(exponent.Value) {
		return nil, Errorf("the power is too large for a float")
	}
	if y < 0 && base.Err >= cmplx.Abs(base.Value) {
		result.Err = math.Inf(1)
	}
	return result.value(), nil
}

// complexPower multiplies out a small whole power, so that 1j**2 is exactly −1.
func complexPower(z, w complex128) complex128 {
	n := real(w)
	if imag(w) != 0 || n != math.Floor(n) || math.Abs(n) > 100 {
		if z == 0 {
			return 0
		}
		return cmplx.Pow(z, w)
	}
	result := complex(1, 0)
	for range int(math.Abs(n)) {
		result *= z
	}
	if n < 0 {
		return 1 / result
	}
	return result
}

// extend is +=, which changes a list in place.
func (s *Session) extend(x, y starlark.Value) (starlark.Value, error) {
	list, isList := x.(*starlark.List)
	if _, iterable := y.(starlark.Iterable); !isList || !iterable {
		v, err := s.binary(syntax.PLUS, x, y)
		if err != nil {
			return nil, err
		}
		return v, s.made(v)
	}
	items, err := s.Items(y)
	if err != nil {
		return nil, err
	}
	if list.Len()+len(items) > MaxItems {
		return nil, tooLong()
	}
	for _, item := range items {
		if err := list.Append(item); err != nil {
			return nil, err
		}
	}
	return list, nil
}
