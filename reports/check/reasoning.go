package check

import (
	"errors"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
)

// Formula compares a printed expression with the model's value, at each sample
// of a domain. The printed text may begin with "name =", may list several
// expressions separated by semicolons, and may hold one ±, which gives two.
type Formula struct {
	Domain *Domain
	// Model is the true value, as an expression in the names of a sample: often just one that Derive sets.
	Model string
	// AnyOrder compares the lists as sets, as for eigenvalues.
	AnyOrder bool
	// Steps are the paper's definitions that the printed text uses, as in Paper. Model does not see them.
	Steps []string
	// Corrected is a replacement for the printed text. It is shown only if it passes the same check.
	Corrected string
	Note      string
}

// Theorem tests "if the printed condition holds, then so does Then", at each sample of a domain.
type Theorem struct {
	Domain *Domain
	// When is the condition, for a statement that the paper makes in words. The row
	// then shows those words as printed. "true" is for one that it makes without any condition.
	When string
	// Then is a condition in the names of a sample, such as "stable" or "abs(l1) < 1".
	Then string
	// OnlyIf makes it "if and only if". With Then "true", the printed condition must hold throughout the domain.
	OnlyIf bool
	// Steps, Corrected and Note are as in Formula.
	Steps     []string
	Corrected string
	Note      string
	// Confirm decides Then at a counterexample by an independent method, such
	// as simulation. Unless it finds the same, the verdict is undecided.
	Confirm func(*Sample) (Evidence, error)
}

// Domain is a set of parameter values, from which seeded samples are drawn.
// Checks that share one *Domain share its samples.
type Domain struct {
	// Model, if set, is given the sampled values of its parameters. The others keep theirs.
	Model *model.Model
	// Ranges bounds the sampled names, and may define others by them:
	// "0.1 <= a, b <= 2; 0 <= h <= 5; c = a + b". A name need not be a parameter.
	// A positive range that spans three decades or more is sampled by its logarithm.
	Ranges string
	// Given is a condition that each sample must meet.
	Given string
	// Derive adds what the model says at a sample. It returns ErrOutside for one that is not in the domain.
	Derive func(*Sample) error
	// Err is the relative error of derived values. The default is 1e-9.
	Err float64
	// Samples is 400 by default, and Seed is 1.
	Samples int
	Seed    uint64
}

// ErrOutside says that a sample is not in the domain, say because the equilibrium does not exist there.
var ErrOutside = errors.New("the sample is outside the domain")

// Sample is one point of a Domain.
type Sample struct {
	// Model has the sampled parameters. Derive may replace it by a variant.
	Model *model.Model
	// Values holds each name's value, under its spelling in ASCII: rho1 for ρ₁.
	Values map[string]complex128
}

// Get returns the real part of a name's value, or NaN if it has none.
func (s *Sample) Get(name string) float64 {
	if v, ok := s.Values[expr.Canonical(name)]; ok {
		return real(v)
	}
	return math.NaN()
}

// Set gives a name a float64, a complex128, an int or a bool. It panics on any other type.
func (s *Sample) Set(name string, value any) {
	var z complex128
	switch v := value.(type) {
	case float64:
		z = complex(v, 0)
	case complex128:
		z = v
	case int:
		z = complex(float64(v), 0)
	case bool:
		if v {
			z = 1
		}
	default:
		panic(fmt.Sprintf("check: %s cannot be set to a %T", name, value))
	}
	s.Values[expr.Canonical(name)] = z
}
