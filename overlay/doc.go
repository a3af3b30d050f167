// Package overlay lays two layers of polygons over each other. [Merge] builds
// one subdivision of the plane whose faces know the features of both layers
// that they lie in. Intersection, union and the differences are filters on it.
//
// The plane is parted into the cells of a quadtree, which are merged on all
// cores. Topology is decided exactly, so the result does not depend on the
// cells. Vertices are then rounded to float64, and every polygon is valid by
// the OGC rules. Package beamoverlay runs the same steps on a cluster.
package overlay
