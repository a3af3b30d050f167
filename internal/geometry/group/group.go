// Package group puts small numbers, such as those of triangles or vertices, into groups.
package group

// Sets are disjoint sets that can be joined. Each is named by its least member.
type Sets []int32

// NewSets returns a set for each number below n.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the least member of i's set.
func (s Sets) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join makes the sets of i and j one.
func (s Sets) Join(i, j int32) {
	i, j = s.Find(i), s.Find(j)
	s[max(i, j)] = min(i, j)
}

// Number numbers the sets in order, and returns each member's number and each
// set's least member. It uses s up.
func (s Sets) Number() (of, least []int32) {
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

// Lists are lists of numbers, stored end to end.
type Lists struct{ starts, members []int32 }

// Cut returns the lists that start at the given places of members. The last of starts
// is the end of the last list.
func Cut(members, starts []int32) Lists { return Lists{starts, members} }

// By makes n lists from the pairs that each gives, twice, to its argument.
func By(n int, each func(add func(list, member int32))) Lists {
	starts := make([]int32, n+2)
	each(func(list, _ int32) { starts[list+2]++ })
	for i := range n {
		starts[i+2] += starts[i+1]
	}
	members := make([]int32, starts[n+1])
	each(func(list, member int32) {
		members[starts[list+1]] = member
		starts[list+1]++
	})
	return Lists{starts[:n+1], members}
}

// Len returns the number of lists.
func (l Lists) Len() int { return max(0, len(l.starts)-1) }

// Members returns list i.
func (l Lists) Members(i int) []int32 { return l.members[l.starts[i]:l.starts[i+1]] }

// Start returns the place in All of list i, or the end of the last if i is Len.
func (l Lists) Start(i int) int { return int(l.starts[i]) }

// All returns the lists end to end.
func (l Lists) All() []int32 { return l.members }
