package skeleton3d

// sets are disjoint sets of small numbers. Each is named by its least member.
type sets []int32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func (s sets) find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s sets) join(i, j int32) {
	i, j = s.find(i), s.find(j)
	s[max(i, j)] = min(i, j)
}

// number numbers the sets in order, and returns each member's number and each
// set's least member. It uses s up.
func (s sets) number() (of, least []int32) {
	for i, parent := range s {
		if int(parent) == i {
			s[i] = int32(len(least))
			least = append(least, int32(i))
		} else {
			s[i] = s[parent]
		}
	}
	return s, least
}

// groups are lists of numbers, stored end to end.
type groups struct{ starts, members []int32 }

// groupBy makes n groups from the pairs that each gives, twice, to its argument.
func groupBy(n int, each func(add func(group, member int32))) groups {
	starts := make([]int32, n+2)
	each(func(group, _ int32) { starts[group+2]++ })
	for i := range n {
		starts[i+2] += starts[i+1]
	}
	members := make([]int32, starts[n+1])
	each(func(group, member int32) {
		members[starts[group+1]] = member
		starts[group+1]++
	})
	return groups{starts[:n+1], members}
}

func (g groups) of(i int) []int32 { return g.members[g.starts[i]:g.starts[i+1]] }
