//go:build !purego

#include "textflag.h"

// func send(at *uintptr, count uint)
TEXT ·send(SB), NOSPLIT, $0-16
	MOVQ at+0(FP), SI
	MOVQ count+8(FP), CX

next:
	MOVQ       (SI), AX
	PREFETCHT0 (AX)
	ADDQ       $8, SI
	DECQ       CX
	JNE        next
	RET
