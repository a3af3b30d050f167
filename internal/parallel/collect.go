package parallel

import "slices"

// Collect returns, end to end, what find appends for consecutive ranges [lo, hi) of
// at most grain items that cover [0, n). It is given room for one result an item.
func Collect[T any](n, grain int, find func(dst []T, lo, hi int) []T) []T {
	found, room := make([][]T, n/grain+1), make([][]T, Workers())
	For(n, grain, func(worker, lo, hi int) {
		room[worker] = find(slices.Grow(room[worker][:0], hi-lo), lo, hi)
		if found[lo/grain] = room[worker]; n > grain {
			found[lo/grain] = slices.Clone(room[worker])
		}
	})
	if n <= grain {
		return found[0]
	}
	return slices.Concat(found...)
}
