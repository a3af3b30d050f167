// Package mesh holds triangle meshes: it reads and writes them, measures them,
// checks that they are solids, and repairs those that are not.
//
// [ReadFile] takes STL, OBJ, OFF, PLY, 3MF and glTF, plain or compressed with
// gzip, and tells them apart by their content. [WriteFile] writes one mesh, and
// a [Scene] several. Coordinates are never converted: they are in the file's
// units and axes.
package mesh
