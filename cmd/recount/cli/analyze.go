package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/internal/parallel"
)

func init() { commands = append(commands, analyzeCommand) }

// doublings is how many period doublings analyze follows: up to a period of 256.
const doublings = 8

func analyzeCommand(a *app) *cobra.Command {
	var (
		sets             []string
		vary             string
		lyapunov, asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "analyze FILE",
		Short: "Find a model's equilibria, their stability and their bifurcations",
		Long: `Find the equilibria in the model's box, with their eigenvalues and types, and say whether
they are proven to be all. If the model has an initial state, say what its orbit does.

--vary follows every branch of equilibria over a range of one parameter. It gives the fold,
branch, Hopf, flip and Neimark–Sacker points, the intervals of stability, and a map's period
doublings. l1 is the first Lyapunov coefficient, negative where a point is supercritical.

JSON has no infinity, so ±1.7976931348623157e308 stands for it.

` + modelHelp,
		Example: `  recount analyze gause-delay:gause1 --set tau=0.5
  recount analyze gause-delay:gause1 --vary tau=0:16
  recount analyze henon.model --vary a=0:1.4 --lyapunov --json`,
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			param, span, err := parseVary(vary)
			if err != nil {
				return err
			}
			m, err := a.model(cmd, args[0], sets)
			if err != nil {
				return err
			}
			found, err := analyze(cmd.Context(), m, param, span, lyapunov)
			if err != nil {
				return err
			}
			return found.write(cmd.OutOrStdout(), asJSON)
		},
	}
	cmd.Flags().StringArrayVar(&sets, "set", nil, "give a parameter or an initial value, as `name=value`; may be repeated")
	cmd.Flags().StringVar(&vary, "vary", "", "follow the equilibria over a range, as `name=low:high`")
	cmd.Flags().BoolVar(&lyapunov, "lyapunov", false, "add the Lyapunov exponents of the orbit from the initial state")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// analysis is what analyze found. A part that was not asked for is nil.
type analysis struct {
	model     *model.Model
	set       equilibria.Set
	diagram   *bifurcation.Diagram
	cascade   bifurcation.Cascade
	fate      *orbit.Fate
	exponents *orbit.Exponents
}

func analyze(ctx context.Context, m *model.Model, param string, span model.Range, lyapunov bool) (*analysis, error) {
	a := &analysis{model: m}
	var jobs []func(context.Context) error
	if param != "" {
		jobs = append(jobs, func(ctx context.Context) error { return a.vary(ctx, param, span) })
	}
	if m.Autonomous() || !lyapunov {
		jobs = append(jobs, a.findEquilibria)
	} else {
		a.set = equilibria.Set{Box: m.Box(), Open: []string{"The model depends on the time itself, so no equilibria were sought."}}
	}
	if len(m.Unstarted()) == 0 {
		jobs = append(jobs, a.classify)
	}
	if lyapunov {
		if err := requireStart(m); err != nil {
			return nil, err
		}
		jobs = append(jobs, a.findExponents)
	}
	return a, parallel.Each(ctx, len(jobs), func(i int) error { return jobs[i](ctx) })
}

func (a *analysis) findEquilibria(ctx context.Context) (err error) {
	a.set, err = equilibria.Find(ctx, a.model)
	return err
}

func (a *analysis) vary(ctx context.Context, param string, span model.Range) error {
	d, err := bifurcation.Follow(ctx, a.model, param, span.Lo, span.Hi)
	if err == nil && a.model.Kind() == model.Map {
		a.cascade, err = d.Doublings(ctx, a.model, doublings)
	}
	if err != nil {
		return fmt.Errorf("--vary: %w", err)
	}
	a.diagram = &d
	return nil
}

// classify is an extra, so its failure must not cost the results that were asked for.
func (a *analysis) classify(ctx context.Context) error {
	fate, err := orbit.Classify(ctx, a.model)
	if err != nil {
		fate = orbit.Fate{Kind: orbit.Undetermined, Detail: err.Error()}
	}
	a.fate = &fate
	return context.Cause(ctx)
}

func (a *analysis) findExponents(ctx context.Context) error {
	exponents, err := orbit.Lyapunov(ctx, a.model)
	if err != nil {
		return fmt.Errorf("--lyapunov: %w", err)
	}
	a.exponents = &exponents
	return nil
}

// open returns all that stayed open.
func (a *analysis) open() []string {
	if a.diagram == nil {
		return a.set.Open
	}
	return slices.Concat(a.set.Open, a.diagram.Open)
}

func (a *analysis) write(w io.Writer, asJSON bool) error {
	if !asJSON {
		_, err := io.WriteString(w, a.text())
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(a.json())
}
