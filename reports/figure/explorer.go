package figure

import (
	"errors"
	"fmt"

	"github.com/recount/recount/analysis/model"
)

// Explorer puts a slider over a parameter, which moves several panels together
// through frames computed at build time. The axes stay fixed, and a readout says
// whether the equilibrium is stable. The slider starts at the frame nearest to
// the model's own value, which is also the frame of the static image.
type Explorer struct {
	Model *model.Model
	// Vary's Points is the number of frames, at most 101. By default there are
	// about 25, at round values.
	Vary Sweep
	// State is at or near the equilibrium of the readout, as in [Roots].
	State []float64
	// To and Labels are those of the default panels.
	To     float64
	Labels map[string]string
	// Panels are by default a TimeSeries, a Phase and Roots, and only those
	// kinds can move. They take their model from the explorer.
	Panels []Plot
}

func (p Explorer) validate() error {
	const maxFrames = 101
	if p.Model == nil {
		return errNoModel
	}
	if p.Vary.Points > maxFrames {
		return fmt.Errorf("an explorer has at most %d frames, not %d", maxFrames, p.Vary.Points)
	}
	panels := make([]Plot, len(p.Panels))
	for i, panel := range p.Panels {
		switch panel := panel.(type) {
		case TimeSeries:
			panel.Model = p.Model
			panels[i] = panel
		case Phase:
			panel.Model = p.Model
			panels[i] = panel
		case Roots:
			panel.Model = p.Model
			panels[i] = panel
		default:
			return errors.New("an explorer's panels are time series, phase portraits and roots")
		}
	}
	return first(p.Vary.validate(p.Model), validateState(p.Model, p.State), validateSpan(0, p.To), validatePanels(panels))
}
