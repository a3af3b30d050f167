// Package prefetch asks the processor for memory that will be wanted soon, without
// waiting for it. That changes no result, and does nothing on some processors.
package prefetch

import "unsafe"

const room = 128

// A List gathers addresses, since a call for each would cost more than it saves.
// If it overflows, it forgets some. The zero List is empty.
type List struct {
	count uint
	at    [room]uintptr
}

// Add lists the start of items[i]. It reads nothing, so i may be out of range.
func Add[T any, I ~int32 | ~int](l *List, items []T, i I) {
	var item *T
	l.at[l.count%room] = uintptr(unsafe.Pointer(unsafe.SliceData(items))) + uintptr(i)*unsafe.Sizeof(*item)
	l.count++
}

// Whole lists all of an item, which may be nil.
func Whole[T any](l *List, item *T) {
	const line = 64
	for offset := uintptr(0); offset < unsafe.Sizeof(*item)+line-8; offset += line {
		l.at[l.count%room] = uintptr(unsafe.Pointer(item)) + offset
		l.count++
	}
}

// Send asks for all that is listed, and empties the list.
func (l *List) Send() {
	if l.count > 0 {
		send(&l.at[0], min(l.count, room))
	}
	l.count = 0
}
