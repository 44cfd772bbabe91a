package plots

import "sync"

// memo shares a result among the panels of one figure, which are computed at
// the same time and often show the same orbits. The results must not be changed.
type memo[K comparable, V any] struct {
	results sync.Map
}

// get returns the result for a key, computing it only the first time.
func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	result, _ := m.results.LoadOrStore(key, sync.OnceValues(compute))
	return result.(func() (V, error))()
}
