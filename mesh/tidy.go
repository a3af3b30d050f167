package mesh

import (
	"slices"

	"github.com/miter/miter/internal/mend"
	"github.com/miter/miter/internal/surface"
)

// Tidy returns a clean copy of a raw offset, or of any closed mesh that is a
// solid but for features of no size. Its coordinates are rounded to the given
// precision.
//
// Edges, triangles, walls and gaps below about 4e-7 of the largest coordinate
// are removed, and sides that are flat to within that become few triangles.
// Other vertices stay where they are. Where the solid touches itself, it is
// parted by a hair. The result is empty if nothing has any thickness.
//
// The result passes [Mesh.Check], unless rounding keeps making it cross itself
// by such tiny amounts. It is closed in any case. A mesh whose coordinates the
// precision cannot hold is only copied.
func (m *Mesh) Tidy(p Precision) *Mesh {
	if m.malformed() != nil || m.storedAs(p).malformed() != nil {
		return &Mesh{Vertices: slices.Clone(m.Vertices), Triangles: slices.Clone(m.Triangles), Tags: slices.Clone(m.Tags)}
	}
	return m.derived(mend.Tidy((*surface.Mesh)(m), p == Float32))
}
