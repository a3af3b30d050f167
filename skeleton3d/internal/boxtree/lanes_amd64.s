//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define EACH(STEP) STEP(0); STEP(1); STEP(2); STEP(3); STEP(4); STEP(5); STEP(6); STEP(7); STEP(8); STEP(9); STEP(10); STEP(11)

// Y2 to Y13 hold the ceiling.
#define CEILING(i, Y) VBROADCASTSS (Query_ceiling+4*i)(BX), Y

// Y0 gathers the lanes in which the ceiling is less than the entry.
#define ABOVE(i, Y) \
	VCMPPS $1, (node_boxes+32*i)(SI), Y, Y1; \
	VORPS  Y1, Y0, Y0

// TERM puts a half-space's weight times its entry in Y.
#define TERM(i, Y) \
	MOVLQZX      (halfSpace_entries+4*i)(R12), CX; \
	SHLQ         $5, CX;                           \
	VBROADCASTSS (halfSpace_weights+4*i)(R12), Y;  \
	VMULPS       node_boxes(SI)(CX*1), Y, Y

// PACK appends the lanes of Y1 that are in a set to a list, with no branch.
#define PACK(set, list, length) \
	VPMOVZXBD (R14)(set*8), Y14;     \
	VPERMD    Y1, Y14, Y14;          \
	VMOVDQU   Y14, (list)(length*4); \
	POPCNTL   set, set;              \
	ADDQ      set, length

// The nodes are at DI, from R8 up to R9. The items are at R10, up to R13.
//
// func scanAVX2(nodes *node, q *Query, head int, packing *[256][8]uint8) int
TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	MOVQ nodes+0(FP), AX
	MOVQ q+8(FP), BX
	MOVQ head+16(FP), R8
	MOVQ packing+24(FP), R14
	MOVQ Query_nodes(BX), DI
	MOVQ (Query_nodes+8)(BX), R9
	MOVQ Query_items(BX), R10
	MOVQ (Query_items+8)(BX), R13
	CEILING(0, Y2); CEILING(1, Y3); CEILING(2, Y4); CEILING(3, Y5); CEILING(4, Y6); CEILING(5, Y7)
	CEILING(6, Y8); CEILING(7, Y9); CEILING(8, Y10); CEILING(9, Y11); CEILING(10, Y12); CEILING(11, Y13)

next:
	CMPQ    R8, R9
	JGE     done
	LEAQ    const_width(R9), CX
	CMPQ    CX, (Query_nodes+16)(BX)
	JGT     done
	LEAQ    const_width(R13), CX
	CMPQ    CX, (Query_items+16)(BX)
	JGT     done
	MOVLQSX (DI)(R8*4), SI
	INCQ    R8
	IMULQ   $node__size, SI
	ADDQ    AX, SI
	VXORPS  Y0, Y0, Y0
	ABOVE(0, Y2); ABOVE(1, Y3); ABOVE(2, Y4); ABOVE(3, Y5); ABOVE(4, Y6); ABOVE(5, Y7)
	ABOVE(6, Y8); ABOVE(7, Y9); ABOVE(8, Y10); ABOVE(9, Y11); ABOVE(10, Y12); ABOVE(11, Y13)
	MOVL    Query_count(BX), R11
	LEAQ    Query_halves(BX), R12

half:
	DECL         R11
	JS           lanes
	TERM(0, Y1)
	TERM(1, Y14)
	VADDPS       Y14, Y1, Y1
	TERM(2, Y14)
	VADDPS       Y14, Y1, Y1
	VBROADCASTSS halfSpace_bound(R12), Y14
	VCMPPS       $1, Y1, Y14, Y1
	VORPS        Y1, Y0, Y0
	ADDQ         $halfSpace__size, R12
	JMP          half

lanes:
	VMOVMSKPS Y0, DX
	NOTL      DX
	MOVBLZX   node_used(SI), CX
	ANDL      CX, DX
	VMOVDQU   node_kids(SI), Y1
	VMOVMSKPS Y1, CX
	ANDL      DX, CX
	XORL      CX, DX
	PACK(DX, DI, R9)
	VPCMPEQD  Y0, Y0, Y0
	VPXOR     Y0, Y1, Y1
	PACK(CX, R10, R13)
	JMP       next

done:
	MOVQ R9, (Query_nodes+8)(BX)
	MOVQ R13, (Query_items+8)(BX)
	MOVQ R8, ret+32(FP)
	VZEROUPPER
	RET

// Y0 sums the growth and Y1 the size; Y2 is zero.
#define RATE(i) \
	VMOVUPS      (32*i)(AX), Y3; \
	VBROADCASTSS (4*i)(BX), Y4;  \
	VSUBPS       Y4, Y3, Y4;     \
	VMAXPS       Y2, Y4, Y4;     \
	VADDPS       Y4, Y0, Y0;     \
	VSUBPS       Y3, Y1, Y1

// func costsAVX(l *lanes, b *Box, share float32, costs *[width]float32)
TEXT ·costsAVX(SB), NOSPLIT, $0-32
	MOVQ         l+0(FP), AX
	MOVQ         b+8(FP), BX
	MOVQ         costs+24(FP), CX
	VXORPS       Y0, Y0, Y0
	VXORPS       Y1, Y1, Y1
	VXORPS       Y2, Y2, Y2
	EACH(RATE)
	VMOVSS       share+16(FP), X3
	VSHUFPS      $0, X3, X3, X3
	VINSERTF128  $1, X3, Y3, Y3
	VMULPS       Y3, Y1, Y1
	VADDPS       Y1, Y0, Y0
	VMOVUPS      Y0, (CX)
	VZEROUPPER
	RET
