package overlay

import (
	"fmt"
	"strings"
)

// Op is an operation on the layers A and B.
type Op int

// The operations.
const (
	Intersection Op = iota // in A and in B
	Union                  // in A or in B
	SymDiff                // in one, and not in the other
	AMinusB                // in A, and not in B
	BMinusA                // in B, and not in A
)

var opNames = [...]string{"intersection", "union", "symdiff", "a-b", "b-a"}

// Ops returns the five operations.
func Ops() []Op { return []Op{Intersection, Union, SymDiff, AMinusB, BMinusA} }

// ParseOp returns the operation with a name, in any letter case.
func ParseOp(name string) (Op, error) {
	for op, known := range opNames {
		if strings.EqualFold(name, known) {
			return Op(op), nil
		}
	}
	return 0, fmt.Errorf("unknown operation %q; the operations are %s", name, strings.Join(opNames[:], ", "))
}

// String returns "intersection", "union", "symdiff", "a-b" or "b-a".
func (op Op) String() string {
	if op < 0 || int(op) >= len(opNames) {
		return fmt.Sprintf("Op(%d)", int(op))
	}
	return opNames[op]
}

// Keeps reports whether the result holds a point that lies in the given layers.
func (op Op) Keeps(inA, inB bool) bool {
	switch op {
	case Intersection:
		return inA && inB
	case Union:
		return inA || inB
	case SymDiff:
		return inA != inB
	case AMinusB:
		return inA && !inB
	case BMinusA:
		return inB && !inA
	}
	return false
}
