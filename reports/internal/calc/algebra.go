package calc

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"go.starlark.net/starlark"
	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	functions["eigenvalues"] = func(_ *Kernel, a *interp.Args) (starlark.Value, error) {
		var rows [][]interp.Number
		if err := a.Unpack("matrix", unpacker(func(v starlark.Value) error { return aMatrix(v, &rows) })); err != nil {
			return nil, err
		}
		return eigenvalues(rows)
	}
	functions["polynomial_roots"] = polynomialRoots
}

// maxOrder bounds an eigenvalue problem, which cannot be interrupted.
const maxOrder = 200

func aMatrix(v starlark.Value, rows *[][]interp.Number) error {
	var given []starlark.Value
	if err := interp.Convert(v, &given); err != nil {
		return err
	}
	if len(given) == 0 || len(given) > maxOrder || slices.ContainsFunc(given, func(row starlark.Value) bool { return starlark.Len(row) != len(given) }) {
		return interp.Errorf("it must be square, with at most %d rows", maxOrder).Hintf("write [[a, b], [c, d]]")
	}
	return interp.ConvertEach(v, rows)
}

// polynomialRoots takes the eigenvalues of the companion matrix.
func polynomialRoots(_ *Kernel, a *interp.Args) (starlark.Value, error) {
	var c []interp.Number
	if err := a.Unpack("coefficients", &c); err != nil {
		return nil, err
	}
	n := len(c) - 1
	if n < 1 || n > maxOrder || c[0].Value == 0 {
		return nil, interp.Errorf("polynomial_roots: the degree must be from 1 to %d", maxOrder).Hintf("give the coefficients from the highest power down, the first not zero")
	}
	rows, lead := make([][]interp.Number, n), cmplx.Abs(c[0].Value)
	for i := range rows {
		if rows[i] = make([]interp.Number, n); i > 0 {
			rows[i][i-1].Value = 1
		}
		ratio := -c[i+1].Value / c[0].Value
		rows[0][i] = interp.Number{Value: ratio, Err: (c[i+1].Err + cmplx.Abs(ratio)*c[0].Err) / lead}
	}
	return eigenvalues(rows)
}

// eigenvalues returns them by real part, largest first. Their errors are ten
// times the most that they move when the entries do, within their own errors
// and rounding, in a few fixed patterns. So a multiple root gets the large error that it has.
func eigenvalues(rows [][]interp.Number) (starlark.Value, error) {
	n, entries := len(rows), slices.Concat(rows...)
	if slices.ContainsFunc(entries, func(e interp.Number) bool { return imag(e.Value) != 0 || !(math.Abs(e.Float())+e.Err < math.Inf(1)) }) {
		return nil, interp.Errorf("every entry must be real and finite")
	}
	solve := func(pattern float64) []complex128 {
		m := mat.NewDense(n, n, each(entries, interp.Number.Float))
		rounding := 0x1p-52 * mat.Norm(m, 1)
		m.Apply(func(i, j int, v float64) float64 {
			return v + (entries[i*n+j].Err+rounding)*math.Sin(pattern*float64(1+i*n+j))
		}, m)
		var e mat.Eigen
		if !e.Factorize(m, mat.EigenNone) {
			return nil
		}
		return e.Values(nil)
	}
	values := solve(0)
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a))) })
	errs := make([]float64, n)
	for _, pattern := range []float64{1, 2.3, -4.1} {
		moved := solve(pattern)
		if values == nil || moved == nil {
			return nil, interp.Errorf("the eigenvalues did not converge")
		}
		for i, z := range values {
			errs[i] = max(errs[i], 10*slices.Min(each(moved, func(w complex128) float64 { return cmplx.Abs(w - z) })), 1e-15*cmplx.Abs(z))
		}
	}
	roots := make([]starlark.Value, n)
	for i, z := range values {
		roots[i] = interp.Complex(z, errs[i])
	}
	return starlark.NewList(roots), nil
}
