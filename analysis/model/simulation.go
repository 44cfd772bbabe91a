package model

// Settings are a file's own defaults for a simulation. A field that is zero was not given.
type Settings struct {
	To, Step float64 // the end time, and the time between rows
	RelTol   float64
}

// Settings returns the defaults that an XPPAUT file gives in its @ lines.
func (m *Model) Settings() Settings { return Settings(m.sys().Spec().Settings) }

// Aux returns the names of the further quantities that a simulation can report.
func (m *Model) Aux() []string { return m.sys().AuxNames() }
