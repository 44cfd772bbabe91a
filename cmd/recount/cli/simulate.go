package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/internal/progress"
)

func init() { commands = append(commands, simulateCommand) }

// A simulation is what the flags of simulate ask for. Zero means not given.
type simulation struct {
	to, step, rtol, atol float64
	maxSteps             int
}

func simulateCommand(a *app) *cobra.Command {
	var (
		s    simulation
		sets []string
	)
	cmd := &cobra.Command{
		Use:   "simulate FILE --to T",
		Short: "Solve a model from its initial state, and print the solution as CSV",
		Long: `Solve a flow or a delay equation from t = 0, or iterate a map, and print CSV: the time
(t, or n for a map), the variables, and any aux quantities. The solver picks its own
steps, and a stiff method where one is needed; --step only spaces the rows.

` + modelHelp + ` An .ode file's total and dt are the defaults
of --to and --step.

If the solution blows up or leaves the domain of a function, the rows so far stay, the
time and the cause go to stderr, and the exit status is 2.`,
		Example: `  recount simulate gause-delay:gause1 --to 1500 --step 0.1 --set tau=0.7 > gause.csv
  recount simulate lorenz.model --to 50 --rtol 1e-12 --set rho=28 --set x=1.001
  recount simulate henon.model --to 10000`,
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := a.model(cmd, args[0], sets)
			if err != nil {
				return err
			}
			if err := cmp.Or(s.check(cmd, m), requireStart(m)); err != nil {
				return err
			}
			return s.withDefaults(cmd, m).print(cmd, m)
		},
	}
	flags := cmd.Flags()
	flags.Var(numberFlag{&s.to}, "to", "the end time `T`, or the number of iterates of a map")
	flags.Var(numberFlag{&s.step}, "step", "the time `DT` between rows (default: a power of ten that gives 1000 or more rows; 1 for a map)")
	flags.Var(numberFlag{&s.rtol}, "rtol", "the relative error `R` allowed in a step (default 1e-10)")
	flags.Var(numberFlag{&s.atol}, "atol", "the absolute error `A` allowed in a step (default: fitted to each variable's size)")
	flags.IntVar(&s.maxSteps, "max-steps", 0, "give up after `N` steps of the solver (default 20000000)")
	flags.StringArrayVar(&sets, "set", nil, "set a parameter or an initial value, as `name=value` (repeatable)")
	return cmd
}

// A numberFlag reads numbers as --set does.
type numberFlag struct{ value *float64 }

func (numberFlag) Type() string     { return "number" }
func (f numberFlag) String() string { return fmt.Sprint(*f.value) }

func (f numberFlag) Set(text string) (err error) {
	*f.value, err = parseNumber(text)
	return err
}

func (s simulation) check(cmd *cobra.Command, m *model.Model) error {
	given, isMap := cmd.Flags().Changed, m.Kind() == model.Map
	if !given("to") && m.Settings().To == 0 {
		return errors.New("say how far to go with --to, as in --to 100")
	}
	for _, f := range []struct {
		name    string
		value   float64
		forMaps bool
	}{{"to", s.to, true}, {"step", s.step, true}, {"rtol", s.rtol, false}, {"atol", s.atol, false}, {"max-steps", float64(s.maxSteps), false}} {
		switch {
		case !given(f.name):
		case f.value < 0 || f.value == 0 && f.name != "to":
			return fmt.Errorf("--%s %v: it must be positive", f.name, f.value)
		case isMap && f.forMaps && f.value != math.Trunc(f.value):
			return fmt.Errorf("--%s %v: a map counts iterates, so it must be a whole number", f.name, f.value)
		}
	}
	return nil
}

// requireStart refuses a model whose initial state would be a guess.
func requireStart(m *model.Model) error {
	missing := m.Unstarted()
	if len(missing) == 0 {
		return nil
	}
	zero := "(0)"
	if m.Kind() == model.Map {
		zero = "[0]"
	}
	return fmt.Errorf("%s: %s has no initial value: add %[2]s%s = … to the model, or --set %[2]s=…", m.Name(), missing[0], zero)
}

func (s simulation) withDefaults(cmd *cobra.Command, m *model.Model) simulation {
	file := m.Settings()
	if !cmd.Flags().Changed("to") {
		s.to = file.To
	}
	if m.Kind() == model.Map {
		s.step = cmp.Or(s.step, max(1, math.Round(file.Step)))
		return s
	}
	s.step = cmp.Or(s.step, file.Step, math.Pow10(int(math.Floor(math.Log10(max(s.to, 1e-300))+1e-9))-3))
	// A file's tolerance was chosen for another solver, and is often 1e-3: it may only tighten ours.
	if s.rtol == 0 && file.RelTol > 0 && file.RelTol < 1e-10 {
		s.rtol = max(file.RelTol, 1e-13)
	}
	return s
}

func (s simulation) print(cmd *cobra.Command, m *model.Model) error {
	out := &rowWriter{Writer: bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16), digits: -1}
	if !isTerminal(cmd.OutOrStdout()) { // where the rows are themselves the progress
		out.task = progress.Start(cmd.Context(), "simulate", int(min(s.to/s.step, math.MaxInt32)))
		defer out.task.End()
	}
	var err error
	if m.Kind() == model.Map {
		out.header = slices.Concat([]string{"n"}, m.Vars(), m.Aux())
		err = s.iterate(cmd.Context(), m, out)
	} else {
		out.header = slices.Concat([]string{"t"}, m.Vars(), m.Aux())
		out.digits = min(17, max(12, int(2.5-math.Log10(cmp.Or(s.rtol, 1))))) // more would be noise
		err = integrate.Stream(cmd.Context(), m, s.to, s.step, out.row, integrate.Options{RTol: s.rtol, ATol: s.atol, MaxSteps: s.maxSteps, Aux: true})
	}
	if stop, ok := errors.AsType[*integrate.Stop](err); ok {
		if err = fmt.Errorf("%s: %s: %w", m.Name(), stop.Cause, err); stop.Cause == integrate.Limit {
			err = fmt.Errorf("%w\n  try a looser --rtol, or a larger --max-steps", err)
		}
	}
	return cmp.Or(out.Flush(), err)
}

func (s simulation) iterate(ctx context.Context, m *model.Model, out *rowWriter) error {
	last, every := int(min(s.to, 1e18)), int(min(s.step, 1e18))
	return orbit.Stream(ctx, m, last, func(n int, x []float64) error {
		if n%every != 0 && n != last {
			return nil
		}
		return out.row(float64(n), x)
	}, orbit.StreamOptions{Aux: true})
}

// A rowWriter writes CSV. The header waits for the first row, so that bad input prints nothing.
type rowWriter struct {
	*bufio.Writer
	header []string
	digits int // significant ones, or −1 for as many as tell the number exactly
	task   *progress.Task
	line   []byte
}

func (w *rowWriter) row(t float64, values []float64) error {
	line, format := w.line[:0], byte('f')
	if w.header != nil {
		line, w.header = append(line, strings.Join(w.header, ",")+"\n"...), nil
	}
	if t != 0 && t < 1e-9 || t >= 1e15 {
		format = 'g'
	}
	line = strconv.AppendFloat(line, t, format, -1, 64)
	for _, v := range values {
		line = strconv.AppendFloat(append(line, ','), v+0, 'g', w.digits, 64) // −0 + 0 is 0
	}
	line = append(line, '\n')
	w.line = line
	w.task.Add(1)
	_, err := w.Write(w.line)
	return err
}
