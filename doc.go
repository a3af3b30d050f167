// Package miter shrinks and grows solids by moving every facet parallel to
// itself, so that sharp corners stay sharp. It is the short way from a solid to
// clean meshes; package skeleton3d has the straight skeleton behind them, and
// package mesh reads, repairs and writes solids.
//
// Distances are in the solid's units. Negative is inward and positive outward.
package miter
