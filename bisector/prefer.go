package bisector

// A Preference chooses among the valid ways to split a vertex.
type Preference uint8

const (
	// Convex takes the most convex edges, which keeps the solid large.
	Convex Preference = iota
	// Reflex takes the fewest.
	Reflex
)
