package front

// rewrite replaces what is at the event's point, as a plan says.
func (r *Run) rewrite(p *plan) {
	ev, s, h := &r.event, r.surface, &r.surface.History
	node := Push(&h.Nodes, Node{})
	h.Nodes[node].Planes, h.Nodes[node].Kind = ev.Planes, p.kind
	for _, v := range ev.vertices[:ev.vertexCount] {
		r.search.DropVertex(v)
		s.removeVertex(v, node)
	}
	edges, sheets, ends := &ev.edges, &ev.sheets, &ev.ends
	ev.Born, ev.Edges, ev.New, ev.Rejoined = ev.Born[:0], ev.Edges[:0], p.isFresh, p.rejoined
	for _, c := range p.corners {
		ends[c.without] = s.addVertex(ev.Planes[c.a%4], ev.Planes[c.b%4], ev.Planes[c.c%4], node)
		ev.Born = append(ev.Born, ends[c.without])
	}
	for n, part := range p.old {
		e := &s.Edges[ev.along[part]]
		span := &h.Spans[e.Span]
		edges[n], sheets[n], ends[4+2*n], ends[5+2*n], span.Died = ev.along[part], span.Sheet, e.Ends[0], e.Ends[1], node+1
	}
	for _, n := range p.dropped {
		r.search.DropEdge(edges[n])
		s.removeEdge(edges[n])
	}
	for _, pair := range p.joined {
		h.Joins = append(h.Joins, [2]int32{sheets[pair[0]], sheets[pair[1]]})
	}
	for i, e := range p.fresh {
		n := len(p.old) + i
		if edges[n] = s.border(s.addEdge(ev.Planes[e.a%4], ev.Planes[e.b%4], e.convex)); e.sheet == None {
			sheets[n] = h.newSheet()
		} else {
			sheets[n] = sheets[e.sheet]
		}
	}
	for _, l := range p.links {
		s.connect(edges[l.edge], ends[l.from], ends[l.to], sheets[l.edge])
		ev.Edges = append(ev.Edges, edges[l.edge])
	}
	for _, v := range ev.Born {
		s.settle(v)
	}
}
