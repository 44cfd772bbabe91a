package model

// EndTime returns the time to which the model's file asks to be simulated, as
// the option total of an XPPAUT file does, or 0 if it names none.
func (m *Model) EndTime() float64 { return m.sys().Spec().Settings.To }
