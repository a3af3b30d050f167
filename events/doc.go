// Package events is the table of what can happen when four moving planes of a
// shrinking solid meet in a point.
//
// Four planes cut space into 14 unbounded cells and a tetrahedron, which dies at
// the event and is born again with every sign reversed. Near the event the solid
// is a monotone Boolean function of the four half-spaces. The edges before the
// event fix that function everywhere but on the newborn cell, which is chosen to
// make the fewest vertices. So one table holds every solid and surface event of
// Aurenhammer and Walzl's "Three-dimensional straight skeletons from bisector
// graphs", and their inverses.
package events
