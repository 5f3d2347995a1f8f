//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "pass_amd64.h"

// A vector is a pair of registers: Y0:Y1 exp(-s f) and then the residual,
// Y10:Y11 total, Y12:Y13 exponent. Y8 is ones, Y9 the residual's scale.

// Shifting a byte left by these brings each lane's bit to the sign.
DATA toSign<>+0(SB)/8, $63
DATA toSign<>+8(SB)/8, $62
DATA toSign<>+16(SB)/8, $61
DATA toSign<>+24(SB)/8, $60
DATA toSign<>+32(SB)/8, $59
DATA toSign<>+40(SB)/8, $58
DATA toSign<>+48(SB)/8, $57
DATA toSign<>+56(SB)/8, $56
GLOBL toSign<>(SB), RODATA|NOPTR, $64

#define BROADCAST(bits, to) \
	MOVQ         bits, AX \
	VMOVQ        AX, X2   \
	VPBROADCASTQ X2, to

#define LOAD_VECTOR \
	VMOVUPD (R10), Y0 \
	VMOVUPD 32(R10), Y1

#define STORE_VECTOR \
	VMOVUPD Y0, (R10) \
	VMOVUPD Y1, 32(R10)

#define MULTIPLY_VECTOR \
	VMULPD (R10), Y0, Y0 \
	VMULPD 32(R10), Y1, Y1

#define MULTIPLY_HALF(half, product) \
	VMOVUPD half(R11)(AX*8), product          \
	VMOVUPD half(R11)(DX*8), Y2               \
	VMULPD  half(R11)(BX*8), product, product \
	VMULPD  half(R11)(R15*8), Y2, Y2          \
	VMULPD  Y2, product, product

#define MULTIPLY_ENTRIES \
	MULTIPLY_HALF(0, Y0) \
	MULTIPLY_HALF(32, Y1)

#define ADD_TO_TWO(a, b) \
	VADDPD  (R12)(a*8), Y0, Y2   \
	VADDPD  32(R12)(a*8), Y1, Y3 \
	VADDPD  (R12)(b*8), Y0, Y4   \
	VADDPD  32(R12)(b*8), Y1, Y5 \
	VMOVUPD Y2, (R12)(a*8)       \
	VMOVUPD Y3, 32(R12)(a*8)     \
	VMOVUPD Y4, (R12)(b*8)       \
	VMOVUPD Y5, 32(R12)(b*8)

#define ADD_TO_ENTRIES \
	ADD_TO_TWO(AX, BX) \
	ADD_TO_TWO(DX, R15)

// Y3 is P(up), Y4 P(down), Y5 the likelihood. Y14 is the negated scale.
#define LOGISTIC(t, half, total, exponent) \
	VPSLLVQ   toSign<>+half(SB), Y6, Y2 \
	VADDPD    Y8, t, Y3                 \
	VDIVPD    Y3, Y8, Y3                \
	VMULPD    Y3, t, Y4                 \
	VBLENDVPD Y2, Y3, Y4, Y5            \
	VBLENDVPD Y2, Y4, Y3, t             \
	VBLENDVPD Y2, Y14, Y9, Y2           \
	VMULPD    Y2, t, t                  \
	VMULPD    Y5, total, total          \
	VPSRLQ    $52, total, Y5            \
	VPADDQ    Y5, exponent, exponent    \
	VPAND     Y7, total, total          \
	VPOR      Y8, total, total

// func logisticAVX2(p *pass)
TEXT ·logisticAVX2(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	START_PASS
	BROADCAST(ONE_BITS, Y8)
	BROADCAST(MANTISSA_BITS, Y7)
	VBROADCASTSD pass_weight(DI), Y9
	VADDPD       Y9, Y9, Y9
	VPXOR        Y14, Y14, Y14
	VSUBPD       Y9, Y14, Y14
	VMOVAPD      Y8, Y10
	VMOVAPD      Y8, Y11
	IMUL3Q       $-1023, pass_rows(DI), BX // takes the bias out of every exponent
	BROADCAST(BX, Y12)
	VMOVDQA      Y12, Y13

row:
	PRODUCT
	VPBROADCASTB (R13)(CX*1), Y6
	LOGISTIC(Y0, 0, Y10, Y12)
	LOGISTIC(Y1, 32, Y11, Y13)
	DELIVER
	NEXT_ROW(row)
	MOVQ    pass_outcome(DI), AX
	VMOVUPD Y10, outcome_total(AX)
	VMOVUPD Y11, (outcome_total+32)(AX)
	VMOVDQU Y12, outcome_exponent(AX)
	VMOVDQU Y13, (outcome_exponent+32)(AX)
	VZEROUPPER
	RET

// Y3 is the term, Y12 zero, Y14 the negated scale.
#define FLOW(t, half, total) \
	VPSLLVQ   toSign<>+half(SB), Y6, Y2 \
	VPSLLVQ   toSign<>+half(SB), Y7, Y4 \
	VDIVPD    t, Y8, Y3                 \
	VBLENDVPD Y2, t, Y3, Y3             \
	VBLENDVPD Y4, Y3, Y12, Y3           \
	VADDPD    Y3, total, total          \
	VBLENDVPD Y2, Y14, Y9, Y2           \
	VMULPD    Y2, Y3, t

// func flowAVX2(p *pass)
TEXT ·flowAVX2(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	START_PASS
	BROADCAST(ONE_BITS, Y8)
	VBROADCASTSD pass_weight(DI), Y9
	VPXOR        Y10, Y10, Y10
	VPXOR        Y11, Y11, Y11
	VPXOR        Y12, Y12, Y12
	VSUBPD       Y9, Y12, Y14

row:
	PRODUCT
	VPBROADCASTB (R13)(CX*1), Y6
	VPBROADCASTB (R14)(CX*1), Y7
	FLOW(Y0, 0, Y10)
	FLOW(Y1, 32, Y11)
	DELIVER
	NEXT_ROW(row)
	MOVQ    pass_outcome(DI), AX
	VMOVUPD Y10, outcome_total(AX)
	VMOVUPD Y11, (outcome_total+32)(AX)
	VZEROUPPER
	RET

// func multiplyAVX2(p *pass)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	MULTIPLY_PASS
	RET

// func scatterAVX2(p *pass)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	SCATTER_PASS
	RET
