//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A row is one vector, and these macros do what their namesakes in filter.go do.
// Y15 clears the signs of a row, and Y14 also its constant.

#define CONSTANT(i) (8*i)(R8)
#define INHERITED CONSTANT(0)
#define DET_ERROR CONSTANT(1)
#define DOT_ERROR CONSTANT(2)
#define ROUND_UP  CONSTANT(3)
#define LOOSEST   CONSTANT(4)
#define MOVING    CONSTANT(5)
#define ONE       CONSTANT(6)
#define SPARE     CONSTANT(7)

#define BEGIN \
	LEAQ     ·constants(SB), R8; \
	VPCMPEQQ Y15, Y15, Y15;      \
	VPSRLQ   $1, Y15, Y15;       \
	VXORPD   Y0, Y0, Y0;         \
	VBLENDPD $8, Y0, Y15, Y14

#define PLANE(number, p) \
	MOVLQZX number, p; \
	SHLQ    $6, p;     \
	ADDQ    SI, p

#define APART(a, b, Y) \
	VMOVUPD (a), Y;    \
	VSUBPD  (b), Y, Y; \
	VANDPD  Y14, Y, Y

// SUMS leaves the sums of the entries of Y and of Z in X, the low half of Y.
#define SUMS(Y, Z, X) \
	VHADDPD      Z, Y, Y;    \
	VEXTRACTF128 $1, Y, X13; \
	VADDPD       X13, X, X

#define DIFFERENCE(a, b, G, M) \
	VMOVUPD      (b), G;                  \
	VSUBPD       (a), G, G;               \
	VMOVUPD      rounded_lo(b), M;        \
	VSUBPD       rounded_lo(a), M, M;     \
	VADDPD       M, G, G;                 \
	VANDPD       (a), Y15, M;             \
	VBROADCASTSD INHERITED, Y13;          \
	VMULPD       Y13, M, M;               \
	VANDPD       G, Y15, Y13;             \
	VADDPD       Y13, M, M

// CROSS is the cross product with VSUBPD, and crossSize with VADDPD.
#define CROSS(OP, A, B, C) \
	VPERMPD $0xc9, A, C;   \
	VPERMPD $0xd2, B, Y13; \
	VMULPD  Y13, C, C;     \
	VPERMPD $0xd2, A, Y12; \
	VPERMPD $0xc9, B, Y13; \
	VMULPD  Y13, Y12, Y12; \
	OP      Y12, C, C

// CRAMER turns the rows A, B and C into the terms of the determinant, in D, and the
// numerators, in N.
#define CRAMER(OP, A, B, C, D, N) \
	CROSS(OP, B, C, D);      \
	VPERMPD $0xff, A, N;     \
	VMULPD  D, N, N;         \
	VMULPD  A, D, D;         \
	CROSS(OP, C, A, Y10);    \
	VPERMPD $0xff, B, Y11;   \
	VMULPD  Y10, Y11, Y11;   \
	VADDPD  Y11, N, N;       \
	CROSS(OP, A, B, Y10);    \
	VPERMPD $0xff, C, Y11;   \
	VMULPD  Y10, Y11, Y11;   \
	VADDPD  Y11, N, N

// SOLVE takes the rows in Y0 to Y2 and their magnitudes in Y3 to Y5. It writes the ball
// to DI and the sign to AX, or goes to unsure. The centre stays in Y7, its magnitudes
// in Y8 and their sum in X9, and the radius in X5.
#define SOLVE \
	CRAMER(VSUBPD, Y0, Y1, Y2, Y6, Y7); \
	CRAMER(VADDPD, Y3, Y4, Y5, Y8, Y9); \
	VANDPD       Y14, Y8, Y8;           \
	VANDPD       Y14, Y9, Y9;           \
	SUMS(Y6, Y6, X6);                   \
	SUMS(Y8, Y9, X8);                   \
	VMOVDDUP     DET_ERROR, X4;         \
	VMULPD       X8, X4, X4;            \
	VADDSD       X4, X4, X0;            \
	VANDPD       X15, X6, X1;           \
	VUCOMISD     X0, X1;                \
	JLS          unsure;                \
	VMOVQ        X6, AX;                \
	SARQ         $63, AX;               \
	ORQ          $1, AX;                \
	VXORPD       X0, X0, X0;            \
	VSUBSD       ONE, X0, X0;           \
	VDIVSD       X6, X0, X6;            \
	VBROADCASTSD X6, Y0;                \
	VMULPD       Y0, Y7, Y7;            \
	VANDPD       Y14, Y7, Y8;           \
	VMOVAPD      Y8, Y9;                \
	SUMS(Y9, Y9, X9);                   \
	VMULSD       X4, X9, X5;            \
	VUNPCKHPD    X4, X4, X4;            \
	VADDSD       X4, X5, X5;            \
	VMULSD       SPARE, X5, X5;         \
	VANDPD       X15, X6, X6;           \
	VMULSD       X6, X5, X5;            \
	VMOVUPD      Y7, Ball_Centre(DI);   \
	VMOVSD       X5, Ball_Radius(DI)

// IS_MOVING goes to unsure unless plane p plainly moves. X11 keeps the sum of its magnitudes.
#define IS_MOVING(p) \
	VANDPD   (p), Y14, Y11; \
	SUMS(Y11, Y11, X11);    \
	VUCOMISD MOVING, X11;   \
	JHI      unsure

// func meetAVX2(planes *rounded, e *Event) bool
TEXT ·meetAVX2(SB), NOSPLIT, $0-17
	MOVQ planes+0(FP), SI
	MOVQ e+8(FP), R9
	LEAQ Event_Point(R9), DI
	BEGIN
	PLANE((Event_Planes+0)(R9), R10)
	PLANE((Event_Planes+4)(R9), BX)
	PLANE((Event_Planes+8)(R9), CX)
	PLANE((Event_Planes+12)(R9), DX)

	// R11 becomes the plane nearest to the third, and R12 that nearest to the fourth.
	APART(R10, CX, Y0)
	APART(R10, DX, Y1)
	APART(BX, CX, Y2)
	APART(BX, DX, Y3)
	APART(CX, DX, Y4)
	SUMS(Y0, Y1, X0)
	SUMS(Y2, Y3, X2)
	SUMS(Y4, Y4, X4)
	VCMPPD    $1, X0, X2, X1
	VMINPD    X0, X2, X0
	VCMPPD    $1, X0, X4, X4
	VMOVMSKPD X1, AX
	VMOVMSKPD X4, R13
	MOVQ      R10, R11
	MOVQ      R10, R12
	TESTL     $1, AX
	CMOVQNE   BX, R11
	TESTL     $2, AX
	CMOVQNE   BX, R12
	TESTL     $2, R13
	CMOVQNE   CX, R12

	DIFFERENCE(R10, BX, Y0, Y3)
	DIFFERENCE(R11, CX, Y1, Y4)
	DIFFERENCE(R12, DX, Y2, Y5)
	SOLVE
	MOVB     AX, Event_Closing(R9)
	VADDSD   ONE, X9, X9
	VMULSD   LOOSEST, X9, X9
	VUCOMISD X5, X9
	JLS      unsure

	// The time is the first plane's value at the point.
	IS_MOVING(R10)
	VBROADCASTSD ONE, Y0
	VBLENDPD     $8, Y0, Y7, Y7
	VMULPD       (R10), Y7, Y7
	VANDPD       Y15, Y7, Y8
	SUMS(Y7, Y8, X7)
	VUNPCKHPD    X7, X7, X8
	VMULSD       ROUND_UP, X11, X11
	VMULSD       X5, X11, X11
	VMULSD       DOT_ERROR, X8, X8
	VADDSD       X11, X8, X8
	VADDSD       X8, X8, X8
	VSUBSD       X8, X7, X0
	VADDSD       X8, X7, X1
	VMOVSD       X0, Event_Early(R9)
	VMOVSD       X1, Event_Late(R9)
	MOVB         $1, ret+16(FP)
	VZEROUPPER
	RET

unsure:
	MOVB $0, ret+16(FP)
	VZEROUPPER
	RET

// func vertexAVX2(planes *rounded, v *[3]int32, t float64, ball *Ball) (sign int)
TEXT ·vertexAVX2(SB), NOSPLIT, $0-40
	MOVQ planes+0(FP), SI
	MOVQ v+8(FP), R9
	MOVQ ball+24(FP), DI
	BEGIN
	PLANE(0(R9), R10)
	PLANE(4(R9), BX)
	PLANE(8(R9), CX)
	IS_MOVING(R10)

	APART(R10, CX, Y0)
	APART(BX, CX, Y1)
	SUMS(Y0, Y1, X0)
	VUNPCKHPD X0, X0, X1
	MOVQ      R10, R11
	VUCOMISD  X1, X0
	CMOVQHI   BX, R11

	VBROADCASTSD t+16(FP), Y6
	VXORPD       Y0, Y0, Y0
	VBLENDPD     $8, Y6, Y0, Y6
	VMOVUPD      (R10), Y0
	VANDPD       Y15, Y0, Y3
	VSUBPD       Y6, Y0, Y0
	VANDPD       Y15, Y6, Y6
	VADDPD       Y6, Y3, Y3
	DIFFERENCE(R10, BX, Y1, Y4)
	DIFFERENCE(R11, CX, Y2, Y5)
	SOLVE
	MOVQ         AX, sign+32(FP)
	VZEROUPPER
	RET

unsure:
	MOVQ $0, sign+32(FP)
	VZEROUPPER
	RET
