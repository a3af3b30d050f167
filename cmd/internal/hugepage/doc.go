// Package hugepage asks Linux to back the heap with huge pages. Importing it
// does so for its first [Ready] bytes; only commands should.
//
// In a virtual machine, first touching memory in 4 KiB pages can cost 3 ms a
// megabyte: forty times as much as in huge pages, and more than the work that a
// short job does in it. Linux commonly gives huge pages only on request, and Go's
// runtime makes none. If the kernel declines, pages just stay small.
package hugepage

// Ready is how many bytes of the heap get huge pages with no call of [Reserve], and
// the unit in which that adds more.
const Ready = 128 << 20
