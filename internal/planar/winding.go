package planar

import (
	"cmp"
	"slices"
)

// Winding says how often the segments of a label run counterclockwise round a face.
type Winding struct{ Label, Count int32 }

// Windings returns each face's winding numbers that are not zero, sorted by
// label. The segments of each label must form closed chains.
func (a *Arrangement) Windings() [][]Winding {
	windings := make([][]Winding, a.Faces())
	var sum, store []Winding
	for f := 1; f < len(windings); f++ {
		h := a.Outer[f]
		sum = append(sum[:0], windings[a.Face[h^1]]...)
		for i, along := range a.Sources(h) {
			label, step := a.segments[i].Label, int32(-1)
			if label == NoLabel {
				continue
			}
			if along {
				step = 1
			}
			k, found := slices.BinarySearchFunc(sum, label, func(w Winding, label int32) int { return cmp.Compare(w.Label, label) })
			if !found {
				sum = slices.Insert(sum, k, Winding{label, step})
			} else if sum[k].Count += step; sum[k].Count == 0 {
				sum = slices.Delete(sum, k, k+1)
			}
		}
		if len(store)+len(sum) > cap(store) {
			store = make([]Winding, 0, len(sum)+len(windings)-f)
		}
		store = append(store, sum...)
		windings[f] = slices.Clip(store[len(store)-len(sum):])
	}
	return windings
}
