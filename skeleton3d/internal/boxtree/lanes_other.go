//go:build !amd64 || purego

package boxtree

func scan(nodes []node, q *Query, head int) int { return scanPortable(nodes, q, head) }

func costs(l *lanes, b *Box, costs *[width]float32) { costsPortable(l, b, costs) }
