// Package bisector splits a vertex of a shrinking solid, as in Aurenhammer and
// Walzl's "Three-dimensional straight skeletons from bisector graphs".
//
// When the m facets around a vertex start to move, the vertex becomes a binary
// tree of m−2 vertices of degree 3. Seen from the old vertex, the tree is a graph
// on a sphere whose arcs lie on the bisectors of the facets: its bisector graph.
// A tree is a valid offset if that graph is free of crossings, and several may be.
//
// [Trees] and [Vertex.Graph] enumerate and judge all of them, which takes
// exponential time. [Vertex.Split] is the fast search that skeleton3d uses.
package bisector
