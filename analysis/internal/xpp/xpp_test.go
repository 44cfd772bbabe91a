package xpp

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/source"
)

func load(text string) (*system.System, error) {
	spec, err := Parse(source.Text("m.ode", text))
	if err != nil {
		return nil, err
	}
	return system.New(spec)
}

func mustLoad(t *testing.T, text string) *system.System {
	t.Helper()
	s, err := load(text)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return s
}

// rates evaluates the right-hand side at the start.
func rates(s *system.System) []float64 {
	out := make([]float64, s.Dim())
	s.RHS().Eval(0, s.Initial(), make([]float64, len(s.Taps())), out)
	return out
}

// The values are those that XPPAUT 6.11 prints, with a = 2 and b = 3.
var formulas = map[string]float64{
	"-a^2": -4, "a^b^a": 64, "a**b**a": 64, "a/b/a": 1.0 / 3, "-a+b": 1, "1.e+2": 100, "A*B": 6,
	"1+a<b+5": 7, "5*a<b": 5, "a^2<b": 0, "a<b^2": 1, "-a<b": -1, "b>a>1": 0, "1+a==3": 1, "a!=2": 0, "a<=2": 1,
	"1|0&0": 1, "1+1&0": 1, "1&2*3": 3, "1|1+1": 2, "a>1&b>1": 1, "not(0)*3": 3, "not(a)*3+1": 1,
	"heav(0)": 1, "sign(0)": 0, "mod(-1,3)": 2, "flr(-1.5)": -2, "log(10)": math.Ln10, "LN(10)": math.Ln10, "log10(10)": 1,
	"max(1,2)": 2, "atan2(1,1)": math.Pi / 4, "Pi": math.Pi,
	"if(a>1)then(5)else(6)+1": 6, "2*IF(a<1)THEN(5)ELSE(6)": 12, "if(a-b<0)then(1)else(2)": 1, "if (b-a<0) then (1) else (2)": 1,
	// XPPAUT refuses these, which have only one meaning.
	"a^-1": 0.5, "a*-b": -6, "a*-b^2": -18, "+a": 2, "a>-1": 1, "a − b # why": -1,
}

func TestFormulas(t *testing.T) {
	for formula, want := range formulas {
		if got := rates(mustLoad(t, "par a=2,b=3\nx'="+formula))[0]; !(math.Abs(got-want) < 1e-14) {
			t.Errorf("%s = %v, want %v", formula, got, want)
		}
	}
}

var files = []struct {
	text, vars     string
	initial, rates []float64
}{
	{`" A predator and its prey, with every kind of line
% an older comment
# a comment does not continue \
dPrey/dt = growth - eaten
PRED' = K2*eat\
en - \
   m*pred
growth=r*PREY
eaten=f(prey, pred)
f(r,v)=r*v/half
!k2=2*k
aux total=prey+pred
aux P.E.=prey
p r=3 k=.25,\
  m = 1e-1,
num half=2
i prey=4
pred(0)=-5
done
what follows is free text`, "Prey PRED", []float64{4, -5}, []float64{22, -4.5}},
	{"x'=a+b\ny'=1\nparams a, b=2\ninitial y=1 y=2", "x y", []float64{0, 2}, []float64{2, 1}},
	{"p=3\ni = p+1\nd'=i\ndd2/dt=d\nd(0)=1\nd", "d d2", []float64{1, 0}, []float64{4, 1}},
	{"u0=10\nu[1..3]'=u[j-1]+[j*2]*k[j]\npar k[1..3]=1\ninit u[1..3]=[j]", "u1 u2 u3", []float64{1, 2, 3}, []float64{12, 5, 8}},
	{"%[1..2]\ndx[j]/dt=y[J]\ny[j]'=[j+1]\ny[j](0)=[j]\n%\nz'=y[2]", "x1 y1 x2 y2 z", []float64{0, 1, 0, 2, 0}, []float64{1, 2, 2, 3, 2}},
	{"x'=t+f(1)\nf(t)=10*t\n@ t0=2", "x", []float64{0}, []float64{12}},
	{"x'=e*n*sin(1)\npar e=2,n=3\nsin(u)=u\nx(0)=e+1", "x", []float64{3}, []float64{6}},
}

func TestFiles(t *testing.T) {
	for _, f := range files {
		s := mustLoad(t, f.text)
		if vars := strings.Join(s.Vars(), " "); vars != f.vars || !slices.Equal(s.Initial(), f.initial) || !slices.Equal(rates(s), f.rates) {
			t.Errorf("%s\n%s start at %v with rates %v", f.text, vars, s.Initial(), rates(s))
		}
	}
}

func TestDerivedParameterFollowsInAnyCase(t *testing.T) {
	s, err := mustLoad(t, "x'=Twice\n!twice=2*k\npar k=1").With("K", 4)
	if err != nil {
		t.Fatal(err)
	}
	if got := rates(s)[0]; got != 8 {
		t.Errorf("the rate is %v, want 8", got)
	}
}

func TestOptions(t *testing.T) {
	for text, want := range map[string]struct {
		isMap bool
		system.Settings
	}{
		"x'=x\n@ xp=x, YLO=-1 bounds=1e4, dtmin=1e-9, BUT=QUIT:fq": {},
		"x'=x\n@ METH=Discrete, total=50, dt=.1":                   {true, system.Settings{To: 50}},
		"x'=x\n@method=d,nout=2":                                   {true, system.Settings{Step: 2}},
		"x'=x\n@ meth=discrete\n@ meth=rk4":                        {},
		"x(t+1)=x\n@ meth=rk4":                                     {isMap: true},
		"x'=x\n@ total = 8, dt=.25 njmp=2, toler=1e-9, atol=1e-8":  {false, system.Settings{To: 8, Step: 0.5, RelTol: 1e-9}},
	} {
		spec := mustLoad(t, text).Spec()
		if spec.Map != want.isMap || spec.Settings != want.Settings || spec.Notes != nil {
			t.Errorf("%q: map %v, %+v, notes %q", text, spec.Map, spec.Settings, spec.Notes)
		}
	}
}

func TestHistory(t *testing.T) {
	for lines, want := range map[string][2]float64{ // x(−1) and x(0)
		"":                   {0, 0},
		"init x=2":           {0, 2},
		"x(0)=2":             {2, 2},
		"x(0)=3\ninit x=5":   {3, 5},
		"init x=5\nx(0)=3":   {3, 3},
		"x(0)=2+t":           {1, 2},
		"x(0)=2+t\ninit x=7": {1, 7},
		"x(0)=2+t\n@ t0=1":   {2, 3},
	} {
		s := mustLoad(t, "x'=-delay(x,tau)\npar tau=1\n"+lines)
		past := make([]float64, 1)
		s.History().Eval(-1, s.Initial(), nil, past)
		if got := [2]float64{past[0], s.Initial()[0]}; got != want || !slices.Equal(s.Delays(), []float64{1}) {
			t.Errorf("%q: got %v, want %v", lines, got, want)
		}
	}
}

func TestNotes(t *testing.T) {
	for lines, want := range map[string]string{
		"bdry x-1":                "m.ode:2:1: a boundary condition is not used",
		"set fast {a=2}":          "m.ode:2:1: a named set is not used",
		"only x":                  "m.ode:2:1: the choice of output columns",
		"@ trans=10":              "m.ode:2:3: the option trans is not used",
		"@ dt=-.1":                "m.ode:2:3: the sign of dt",
		"@ metod=discrete":        "did you mean method?",
		"y'=delay(x,1)\ninit x=2": "m.ode:3:8: as in XPPAUT, x is 0 before the start; write x(0)=2",
		"x(0)=1/2":                "m.ode:2:6: x starts at the value of this formula",
		"y[1..9]'=1+x<2":          "m.ode:2:12: as in XPPAUT, this comparison",
	} {
		notes := mustLoad(t, "x'=(x<1)*2+(x>0&x<1)\n"+lines).Spec().Notes
		if len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("%q: notes %q, want %q", lines, notes, want)
		}
	}
	if notes := mustLoad(t, "x'=1\n"+strings.Repeat("bdry x\n", 99)).Spec().Notes; len(notes) != maxNotes+1 {
		t.Errorf("%d notes", len(notes))
	}
}

var refusals = map[string]string{
	"global 1 x-1 {x=0}":           "m.ode:2:1: global is not supported",
	"wiener w":                     "m.ode:2:1: wiener is not supported",
	"markov z 2":                   "m.ode:2:1: markov is not supported",
	"table w % 3 0 2 t":            "m.ode:2:1: table is not supported",
	"special k=conv(even,1,1,w,x)": "m.ode:2:1: special is not supported",
	"0=x+y":                        "m.ode:2:1: 0= is not supported",
	"#include other.ode":           "m.ode:2:1: #include is not supported",
	"u(t)=int{exp(-t)#u}":          "m.ode:2:1: u(t)= is not supported",
	"y'=int{exp(-t)#y}":            "m.ode:2:4: int{} is not supported",
	"y'=1+ran(1)":                  "m.ode:2:6: ran() is not supported",
	"y'=sum(0,2)of(i')":            "m.ode:2:4: sum()of() is not supported",
	"y'=delay(x,y)":                "m.ode:2:4: a delay must be constant",
	"y'=delay(x,-1)":               "m.ode:2:4: this delay is negative",
	"y'=delay(x)":                  "m.ode:2:4:",
	"hello there":                  "m.ode:2:1: hello is not a keyword",
	"+x":                           "m.ode:2:1: this line is neither",
	"par a=1/2":                    "m.ode:2:7: a plain number",
	"par a=0,5":                    "m.ode:2:9: a name should stand here",
	"par a=1\npar A=2":             "m.ode:3:5: A is already defined on line 2",
	"init y=1":                     "m.ode:2:6: y has an initial value but no equation",
	"aux q=x\ny'=q":                "m.ode:3:4: q is an aux quantity",
	"y'=x^n\n@ meth=discrete":      "m.ode:2:6: n has no value",
	"y'=x+\\\n  xy":                "m.ode:3:3: xy has no value",
	"y'=2x":                        "m.ode:2:5: an operator should stand here",
	"y'=(x":                        "m.ode:2:4: this ( is never closed",
	"y'=x+":                        "m.ode:2:6: the formula ends",
	"y'=if(x)then(1)":              "m.ode:2:16: the formula ends where else",
	"f(u,U)=u":                     "m.ode:2:5: U is already an argument",
	"y(t-1)=1":                     "m.ode:2:3: the arguments of a function",
	"@ total=long":                 "m.ode:2:9: a plain number",
	"y[1..n]'=1":                   "m.ode:2:2: the ends of a range",
	"y[3..1]'=1":                   "m.ode:2:2: this range is empty",
	"y[1..2]'=[j/2]":               "m.ode:2:10: this index cannot be read",
	"y[1..2]'=y[j+1]":              "m.ode:2:10: y3 has no value",
	"y'=x[j]":                      "needs a range",
	"%[1..2]\ny[j]'=1":             "m.ode:2:1: this block is never closed",
	"y[1..99999]'=1":               "limit of 1000",
}

func TestRefusals(t *testing.T) {
	check := func(lines, want string) {
		_, err := load("x'=1\n" + lines)
		if fault := (*source.Error)(nil); !errors.As(err, &fault) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", lines, err, want)
		}
	}
	for lines, want := range refusals {
		check(lines, want)
	}
	check("y'="+strings.Repeat("(", 1000), "nested deeper")
	check("y'="+strings.Repeat("-", 1000), "nested deeper")
	check("y[1..999]'=x"+strings.Repeat("+x", 2000), "limit of 2 MiB")
}

func FuzzParse(f *testing.F) {
	for formula := range formulas {
		f.Add("par a=2,b=3\nx'=" + formula)
	}
	for _, file := range files {
		f.Add(file.text)
	}
	for lines := range refusals {
		f.Add("x'=1\n" + lines)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := load(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m.ode:") {
				t.Fatalf("no place in %q", err)
			}
		} else if len(s.Unstarted()) > 0 {
			t.Fatalf("%v have no initial value", s.Unstarted())
		}
	})
}
