// Package hpfc2d stores a planar map as a hierarchical rasterized planar face
// complex (Damiand, Gonzalez-Lorenzo, Rossignac and Dupont, 2018), and answers
// which face a point is in and what is next to it.
//
// The plane is cut into pixels. Each holds a word that says how the edges that
// cross its four roads join up inside it. A pixel that would hold a whole edge
// is refined into an image of smaller ones. The tree of images is packed into a
// pool of bits for each level, and darts are followed on those bits, from pixel
// to pixel.
//
// [Build] makes a [Complex] of polygons and lines, [Write] stores any number of
// them in a .hpfc file, and [Open] reads them back one at a time.
package hpfc2d
