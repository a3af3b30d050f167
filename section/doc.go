// Package section cuts solids into planar face complexes.
//
// A [Slicer] gives the cross-section of a solid by any plane, with the bands
// between its offsets or the cells of its skeleton as faces. [Facets] lays each
// facet out in its own plane. Both give their results as [hpfc2d.Complex].
package section
