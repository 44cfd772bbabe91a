package check

// Verdict is the outcome of one check.
type Verdict string

// The four verdicts.
const (
	// Agrees: the computed value rounds to the printed digits, or the formula or claim holds.
	Agrees Verdict = "agrees"
	// Truncated: the printed digits are the computed ones, cut off.
	Truncated Verdict = "truncated"
	// Differs: neither of those.
	Differs Verdict = "differs"
	// Undecided: the computation, or the paper, does not say enough to tell.
	Undecided Verdict = "undecided"
)

// Reproduced reports whether the verdict is Agrees or Truncated.
func (v Verdict) Reproduced() bool { return v == Agrees || v == Truncated }

// Result is a judged statement. Its strings are plain text, never markup.
type Result struct {
	ID       string  `json:"id"`
	Where    string  `json:"where"`
	What     string  `json:"what"`
	Kind     string  `json:"kind"` // "number", "formula" or "claim"
	Printed  string  `json:"printed"`
	Computed string  `json:"computed"`
	Verdict  Verdict `json:"verdict"`
	Expect   Verdict `json:"expect,omitempty"`

	// Cause is a slip that reproduces every printed digit, such as "π taken as 3.14".
	Cause string `json:"cause,omitempty"`
	// Formula is what the paper's own formula gives for a number.
	Formula string `json:"formula,omitempty"`
	// Difference is the size of printed − computed, for a number that differs.
	Difference string `json:"difference,omitempty"`
	// Error is the estimated error of the computed value.
	Error string `json:"error,omitempty"`
	// Tolerance is set when it does not come from the printed digits.
	Tolerance string `json:"tolerance,omitempty"`
	// Note says what the reader should know: why the verdict is undecided, or how the paper was read.
	Note string `json:"note,omitempty"`
	// Evidence has one entry for each method that was applied.
	Evidence []Evidence `json:"evidence,omitempty"`
	// Counterexample is a sample at which a formula or theorem fails: "a = 1, b = 0.5".
	Counterexample string `json:"counterexample,omitempty"`
	// Replay is a command that shows the model at the counterexample.
	Replay string `json:"replay,omitempty"`
	// Corrected is a replacement for the printed formula that passed the same check.
	Corrected string `json:"corrected,omitempty"`
}

// Unexpected reports whether the verdict is neither a reproduction nor the expected one.
func (r Result) Unexpected() bool { return !r.Verdict.Reproduced() && r.Verdict != r.Expect }

// Evidence is what one method found about a statement.
type Evidence struct {
	Method string `json:"method"` // "characteristic roots"
	Holds  bool   `json:"holds"`
	Detail string `json:"detail"` // "2 roots are unstable at τ = 3"
}

// Finding is a group of checks that differ for one reason.
type Finding struct {
	ID     string
	Rank   string // "changes a conclusion", "changes a number" or "misprint"
	Title  string
	Checks []string // their ids
}
