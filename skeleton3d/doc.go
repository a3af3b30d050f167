// Package skeleton3d shrinks or grows a solid by moving every facet parallel to
// itself, and keeps the straight skeleton that its edges and vertices trace.
//
// [Compute] runs the shrinking once. The [Skeleton] then gives the mitered offset
// at any distance, the nodes, arcs and sheets as a [Graph], and the cell that each
// facet swept. Every decision is the exact sign of a determinant of input planes;
// docs/method.md describes the method and its limits.
package skeleton3d
