// Package isocontour extracts the contour lines of an image, an elevation grid
// or scattered samples at a chosen level of detail, and compresses them. It
// follows Lewiner, Lopes, Velho and Mello, "Extraction and compression of
// hierarchical isocontours from image data" (2006).
//
// A [Field] has a multi-triangulation: a hierarchy of meshes, from a few
// triangles to one with every sample. On a grid it is never stored. A contour
// is the curve through the triangles whose corners lie on both sides of a
// level, its tubular neighbourhood. [Extract] returns it from the finest mesh,
// or from one that a [Reduction] has simplified.
//
// [Encode] sends the tubular neighbourhood instead of the points: one sign for
// each vertex along the curve, and then as much of their values as is wanted.
// [Decode] restores the curves, from a whole stream or from any prefix of a
// progressive one.
//
// On a grid, coordinates are (column, row), with samples at whole numbers,
// unless the grid has a georeference.
package isocontour
