package mend

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
	"github.com/miter/miter/mesh/internal/collide"
)

// Repair returns the valid solid that a damaged mesh stands for.
func Repair(ctx context.Context, m *surface.Mesh, single bool) (*surface.Mesh, Counts, error) {
	j := newWeldingJob(m, single)
	j.growth = 256
	start := j.mesh.Vertices[0]
	if err := j.close(ctx); err != nil {
		return nil, j.Counts, err
	}
	if err := j.dropSlivers(ctx); err != nil {
		return nil, j.Counts, err
	}
	if j.store(ctx) == nil { // or else solidify tries again, and says why
		j.turnShells()
	}
	if err := j.solidify(ctx); err != nil {
		return nil, j.Counts, err
	}
	if len(j.mesh.Triangles) == 0 {
		return nil, j.Counts, &Failure{"it encloses no volume", start}
	}
	return j.mesh, j.Counts, nil
}

// newWeldingJob is newJob, and counts the vertices that it welds.
func newWeldingJob(m *surface.Mesh, single bool) *job {
	j := newJob(m, single)
	for _, used := range m.Used() {
		if used {
			j.Welded++
		}
	}
	j.Welded -= len(j.mesh.Vertices)
	return j
}

// dropSlivers removes what is below the tolerance, all over the mesh.
func (j *job) dropSlivers(ctx context.Context) error {
	j.Aligned = alignLevels(j.mesh, j.tolerance)
	j.Welded += j.mesh.Merge(j.mesh.Used(), j.tolerance)
	c := sweptCleaner(ctx, j.mesh, j.tolerance)
	j.Slivers += c.removed
	return c.finish()
}

// zipCracks closes cracks, the narrowest first, and returns the topology.
func (j *job) zipCracks(ctx context.Context) (*surface.Topology, error) {
	top := j.mesh.Topology()
	for reach := j.tolerance; ctx.Err() == nil; reach *= 4 {
		if top = j.zip(top, reach); reach > crackShare*j.size/4 {
			break
		}
	}
	return top, ctx.Err()
}

// close makes every edge have as many triangles one way as the other.
func (j *job) close(ctx context.Context) error {
	j.Slivers += dropPoints(j.mesh)
	top, err := j.zipCracks(ctx)
	if err != nil {
		return err
	}
	open := j.orient(top)
	if slices.Contains(top.Twin, -1) {
		open = j.dropDuplicates(open)
	}
	if open == 0 {
		return nil
	}
	return j.fillHoles()
}

// dropPoints removes the triangles that repeat a vertex, and returns how many.
func dropPoints(m *surface.Mesh) int {
	return keepTriangles(m, func(t int32) bool {
		v := &m.Triangles[t]
		return v[0] != v[1] && v[1] != v[2] && v[2] != v[0]
	})
}

// dropDuplicates keeps one of each set of triangles on the same vertices, if that
// leaves fewer than open edges open, or if the mesh is two-sided all over.
// Otherwise they belong to different shells. It returns the number left open.
func (j *job) dropDuplicates(open int) int {
	trial := *j
	trial.mesh = j.mesh.Weld()
	trial.Duplicates = keepFirsts(trial.mesh)
	if trial.Duplicates == 0 {
		return open
	}
	left := trial.orient(trial.mesh.Topology())
	if left > open && (2*trial.Duplicates < len(j.mesh.Triangles) || !newEditor(j.mesh).cancelsOut()) {
		return open
	}
	*j = trial
	return left
}

// keepFirsts keeps one of each set of triangles on the same vertices, and returns
// how many it dropped.
func keepFirsts(m *surface.Mesh) int {
	seen := make(map[[3]int32]bool, len(m.Triangles))
	return keepTriangles(m, func(t int32) bool {
		key := m.Triangles[t]
		slices.Sort(key[:])
		first := !seen[key]
		seen[key] = true
		return first
	})
}

func (j *job) flip(t int32) {
	v := &j.mesh.Triangles[t]
	v[1], v[2] = v[2], v[1]
}

// orient makes neighbours agree about the outside, by a vote of their areas. It
// returns how many edges are then open.
func (j *job) orient(top *surface.Topology) (open int) {
	m, across, disputed := j.mesh, slices.Clone(top.Twin), false
	for ring := range top.Irregular() {
		if len(ring) == 2 {
			across[ring[0]], across[ring[1]], disputed = ring[1], ring[0], true
		}
	}
	if disputed {
		against := make([]bool, len(m.Triangles)) // its seed
		sheets := surface.Flood(across, func(_, h int32) bool {
			against[across[h]/3] = against[h/3] != (top.Twin[h] < 0)
			return true
		})
		votes := make([]float64, sheets.Len())
		for t, s := range sheets.Of {
			if area := surface.Length(m.Normal(int32(t))); against[t] {
				votes[s] += area
			} else {
				votes[s] -= area
			}
		}
		for t, s := range sheets.Of {
			if against[t] != (votes[s] > 0) {
				j.flip(int32(t))
				j.Flipped++
			}
		}
		top = m.Topology()
	}
	for ring := range top.Irregular() {
		if m.Surplus(ring) != 0 {
			open++
		}
	}
	return open
}

// turnShells reverses the shells that are inside out: those that enclose a
// negative volume and are not wholly inside another, and the cavities of those.
func (j *job) turnShells() {
	m, top := j.mesh, j.mesh.Topology()
	shells := closedSheets(m, top)
	volumes := make([]float64, shells.Len())
	for s := range volumes {
		volumes[s], _ = m.Measure(shells.Members(s))
	}
	if !slices.ContainsFunc(volumes, func(v float64) bool { return v < 0 }) {
		return
	}
	tree := collide.NewTree(m, top)
	var wrong []int32
	for s, volume := range volumes {
		members, inward := shells.Members(s), j.tolerance
		if volume > 0 {
			inward = -inward
		}
		inside, inReversed := true, true
		for i := 0; i < len(members) && (inside && volume < 0 || inReversed); i += 1 + len(members)/32 {
			t := members[i]
			depth := tree.Depth(r3.Add(m.Corners(t).Centroid(), r3.Scale(inward, surface.Unit(m.Normal(t)))), shells, s)
			inside, inReversed = inside && depth != 0, inReversed && depth < 0
		}
		if volume < 0 && !inside || volume > 0 && inReversed {
			wrong = append(wrong, members...)
			j.Reversed++
		}
	}
	for _, t := range wrong {
		j.flip(t)
	}
}

// closedSheets returns the shells of a closed mesh, but divided at the edges
// where each part is closed without the others.
func closedSheets(m *surface.Mesh, top *surface.Topology) *surface.Groups {
	sheets := surface.Flood(top.Twin, nil)
	if !slices.Contains(top.Twin, -1) {
		return sheets
	}
	across := slices.Clone(top.Twin)
	for ring := range top.Irregular() {
		bySheet := map[int32][]int32{}
		for _, h := range ring {
			bySheet[sheets.Of[h/3]] = append(bySheet[sheets.Of[h/3]], h)
		}
		if slices.ContainsFunc(ring, func(h int32) bool { return m.Surplus(bySheet[sheets.Of[h/3]]) != 0 }) {
			for _, h := range ring {
				across[h] = top.Ring[h]
			}
		}
	}
	return surface.Flood(across, nil)
}
