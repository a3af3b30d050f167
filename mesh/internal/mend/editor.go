package mend

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/miter/miter/internal/geometry/surface"
)

// A slot is the place of a triangle in an editor. Once that triangle is removed,
// the next one to be added may take it.
type slot int32

// A halfEdge runs from a corner of a triangle to the next corner.
type halfEdge int32

const noEdge halfEdge = -1

func (t slot) edge(corner int) halfEdge { return halfEdge(t)<<2 | halfEdge(corner) }

func (h halfEdge) slot() slot  { return slot(h >> 2) }
func (h halfEdge) corner() int { return int(h & 3) }

// after and before return a corner's neighbours, from a table of two-bit entries.
func after(corner int) int  { return 0b00_10_01 >> (2 * corner & 7) & 3 }
func before(corner int) int { return 0b01_00_10 >> (2 * corner & 7) & 3 }

// A triangle is three vertices and a tag.
type triangle struct {
	vertices [3]int32
	tag      int32
}

// An entry is a triangle, with its links in the lists of the half-edges that leave
// each of its vertices.
type entry struct {
	triangle
	next, prev [3]halfEdge
}

// A list is the half-edges that leave a vertex, in no order.
type list struct {
	first  halfEdge
	degree int32
}

// An editor changes a mesh in place. It treats the mesh as a sum of oriented
// triangles: one with a repeated vertex is nothing, and two opposite ones cancel.
// Its operations keep a closed mesh closed, manifold or not.
type editor struct {
	mesh    *surface.Mesh // only its vertices are up to date, until finish
	entries []entry       // by slot
	lists   []list        // by vertex
	free    []slot
	added   []slot // triangles that nobody has looked at yet
	made    int    // triangles, ever

	edges  []halfEdge // scratch
	moving []triangle
}

// newEditor takes the triangles that have three vertices, in their order. Opposite
// ones among them do not cancel yet.
func newEditor(m *surface.Mesh) *editor {
	e := &editor{
		mesh: m, entries: make([]entry, len(m.Triangles), len(m.Triangles)*33/32+16),
		lists: slices.Repeat([]list{{first: noEdge}}, len(m.Vertices)),
	}
	var t slot
	for i := range m.Triangles {
		if v := &m.Triangles[i]; v[0] != v[1] && v[1] != v[2] && v[2] != v[0] {
			e.link(t, v[0], v[1], v[2], m.Tags[i])
			t++
		}
	}
	e.entries = e.entries[:t]
	return e
}

// finish gives the mesh its triangles back, after which the editor is of no more use.
func (e *editor) finish() {
	m := e.mesh
	room := len(e.entries) - len(e.free)
	triangles, tags, n := slices.Grow(m.Triangles[:0], room)[:room], slices.Grow(m.Tags[:0], room)[:room], 0
	for i := 0; n < room; i++ {
		t := &e.entries[i]
		triangles[n], tags[n] = t.vertices, t.tag
		n += surface.Bit(t.vertices[0] >= 0)
	}
	m.Triangles, m.Tags = triangles, tags
}

// keepTriangles filters m in place and returns how many triangles it dropped.
func keepTriangles(m *surface.Mesh, keep func(t int32) bool) (dropped int) {
	n := 0
	for t := range int32(len(m.Triangles)) {
		if keep(t) {
			if n != int(t) {
				m.Triangles[n], m.Tags[n] = m.Triangles[t], m.Tags[t]
			}
			n++
		}
	}
	dropped = len(m.Triangles) - n
	m.Triangles, m.Tags = m.Triangles[:n], m.Tags[:n]
	return dropped
}

// holds reports whether there is a triangle in a slot.
func (e *editor) holds(t slot) bool { return e.entries[t].vertices[0] >= 0 }

func (e *editor) from(h halfEdge) int32 { return e.entries[h.slot()].vertices[h.corner()] }
func (e *editor) to(h halfEdge) int32   { return e.entries[h.slot()].vertices[after(h.corner())] }
func (e *editor) tag(h halfEdge) int32  { return e.entries[h.slot()].tag }

// apex returns the vertex opposite a half-edge.
func (e *editor) apex(h halfEdge) int32 { return e.entries[h.slot()].vertices[before(h.corner())] }

// sibling returns the next half-edge in the list of those from the same vertex.
func (e *editor) sibling(h halfEdge) halfEdge { return e.entries[h.slot()].next[h.corner()] }

func (e *editor) at(v int32) r3.Vec { return e.mesh.Vertices[v] }

// corners returns the positions of a half-edge's ends and of its apex.
func (e *editor) corners(h halfEdge) (from, to, apex r3.Vec) {
	return e.at(e.from(h)), e.at(e.to(h)), e.at(e.apex(h))
}

// normalOf returns a triangle's normal, as long as twice its area.
func normalOf(a, b, c r3.Vec) r3.Vec { return r3.Cross(r3.Sub(b, a), r3.Sub(c, a)) }

func (e *editor) addVertex(p r3.Vec) int32 {
	e.mesh.Vertices, e.lists = append(e.mesh.Vertices, p), append(e.lists, list{first: noEdge})
	return int32(len(e.lists) - 1)
}

// find returns a half-edge from a to b, and how many there are. It searches the
// shorter of their lists, with no branch but that of the loop.
func (e *editor) find(a, b int32) (found halfEdge, n int) {
	entries, first, sought, turn := e.entries, e.lists[a].first, b, uint(0)
	if other := e.lists[b]; other.degree < e.lists[a].degree {
		first, sought, turn = other.first, a, 2 // seek the half-edge that follows it
	}
	for h := first; h != noEdge; {
		at := &entries[h.slot()]
		i := uint(h.corner())
		if at.vertices[0b01_00_10_01>>(2*i+turn)&3] == sought {
			found, n = h, n+1
		}
		h = at.next[i]
	}
	return found.slot().edge(0b01_00_10_01_00 >> (2*uint(found.corner()) + 2*turn) & 3), n
}

// halfEdges appends those from a to b.
func (e *editor) halfEdges(dst []halfEdge, a, b int32) []halfEdge {
	switch h, n := e.find(a, b); n {
	case 0:
		return dst
	case 1:
		return append(dst, h)
	}
	for h := e.lists[a].first; h != noEdge; h = e.sibling(h) {
		if e.to(h) == b {
			dst = append(dst, h)
		}
	}
	return dst
}

// joined reports whether there is a half-edge from a to b whose apex is not except.
func (e *editor) joined(a, b, except int32) bool {
	var room [4]halfEdge
	for _, h := range e.halfEdges(room[:0], a, b) {
		if e.apex(h) != except {
			return true
		}
	}
	return false
}

// removeOpposite removes a triangle that is abc turned over, and reports whether
// there was one.
func (e *editor) removeOpposite(a, b, c int32) bool {
	var room [4]halfEdge
	for _, h := range e.halfEdges(room[:0], b, a) {
		if e.apex(h) == c {
			e.remove(h.slot())
			return true
		}
	}
	return false
}

// cancelsOut reports whether every triangle has an opposite. It removes those that do.
func (e *editor) cancelsOut() bool {
	for t := range slot(len(e.entries)) {
		if v := e.entries[t].vertices; e.holds(t) && e.removeOpposite(v[0], v[1], v[2]) {
			e.remove(t)
		}
	}
	return len(e.free) == len(e.entries)
}

func (e *editor) add(a, b, c, tag int32) {
	if a != b && b != c && c != a && !e.removeOpposite(a, b, c) {
		e.put(a, b, c, tag)
	}
}

// put is add for three vertices that are known to have no triangle between them.
func (e *editor) put(a, b, c, tag int32) {
	t := slot(len(e.entries))
	if n := len(e.free); n > 0 {
		t, e.free = e.free[n-1], e.free[:n-1]
	} else {
		e.entries = append(e.entries, entry{})
	}
	e.link(t, a, b, c, tag)
	e.added = append(e.added, t)
	e.made++
}

func (e *editor) link(t slot, a, b, c, tag int32) {
	n := &e.entries[t]
	n.vertices[0], n.vertices[1], n.vertices[2], n.tag = a, b, c, tag
	for i, v := range &n.vertices {
		l := &e.lists[v]
		n.next[i], n.prev[i] = l.first, noEdge
		if l.first != noEdge {
			e.entries[l.first.slot()].prev[l.first.corner()] = t.edge(i)
		}
		l.first = t.edge(i)
		l.degree++
	}
}

func (e *editor) remove(t slot) {
	n := &e.entries[t]
	for i, v := range &n.vertices {
		next, prev := n.next[i], n.prev[i]
		if next != noEdge {
			e.entries[next.slot()].prev[next.corner()] = prev
		}
		if prev != noEdge {
			e.entries[prev.slot()].next[prev.corner()] = next
		} else {
			e.lists[v].first = next
		}
		e.lists[v].degree--
	}
	n.vertices[0] = -1
	e.free = append(e.free, t)
}

// lift removes a half-edge's triangle and keeps it in moving, from that half-edge on.
func (e *editor) lift(h halfEdge) {
	e.moving = append(e.moving, triangle{[3]int32{e.from(h), e.to(h), e.apex(h)}, e.tag(h)})
	e.remove(h.slot())
}

// collapse puts vertex to in the place of vertex from.
func (e *editor) collapse(from, to int32) {
	e.moving = e.moving[:0]
	for e.lists[from].first != noEdge {
		e.lift(e.lists[from].first)
	}
	for _, t := range e.moving {
		e.add(to, t.vertices[1], t.vertices[2], t.tag)
	}
}

// around returns the half-edges between a and b, both ways, in scratch space.
func (e *editor) around(a, b int32) []halfEdge {
	e.edges = e.halfEdges(e.halfEdges(e.edges[:0], a, b), b, a)
	return e.edges
}

// split makes the edge ab pass through vertex v. If v is the apex of one of the
// edge's two triangles, that flips the edge.
func (e *editor) split(a, b, v int32) {
	e.moving = e.moving[:0]
	for _, h := range e.around(a, b) {
		e.lift(h)
	}
	for _, t := range e.moving {
		e.add(t.vertices[0], v, t.vertices[2], t.tag)
		e.add(v, t.vertices[1], t.vertices[2], t.tag)
	}
}
