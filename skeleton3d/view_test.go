package skeleton3d

import (
	"math/rand/v2"
	"testing"

	"github.com/miter/miter/internal/moving/kinetic"
	"github.com/miter/miter/mesh"
)

func TestAViewAgreesWithAChartOfAllSites(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for round, solid := range []*mesh.Mesh{Terrain(rng, 5), Urchin(rng, 3, 0), Urchin(rng, 3, 1e-14), Urchin(rng, 3, 1e-7)} {
		sk, err := Compute(t.Context(), solid, Options{Limit: float64(round % 2)})
		if err != nil {
			t.Fatal(err)
		}
		trace := sk.trace(false, func(*trace) {})
		sites := make([]kinetic.Site, len(trace.points))
		for i := range sites {
			sites[i] = trace.site(int32(i))
		}
		chart, w := kinetic.NewChart(sk.planes, sites), view{layout: trace.layout, planes: sk.planes}
		for region, by := range trace.sweepers {
			var corners []int32
			for _, r := range trace.outlines.Members(region) {
				if r >= 0 {
					corners = append(corners, trace.paths[r>>1].ends[:]...)
				}
			}
			w.makeRoom(len(corners))
			w.sheet(by.planes[0], by.planes[1])
			chart.Sheet(by.planes[0], by.planes[1])
			for range 4 * len(corners) {
				i, j, k := corners[rng.IntN(len(corners))], corners[rng.IntN(len(corners))], corners[rng.IntN(len(corners))]
				if w.Less(i, j) != chart.Less(i, j) || w.Orient(i, j, k) != chart.Orient(i, j, k) || w.hasArea([3]int32{i, j, k}) != chart.HasArea(i, j, k) {
					t.Fatalf("round %d: they differ on the sites %v, %v and %v", round, sites[i], sites[j], sites[k])
				}
			}
		}
	}
}
