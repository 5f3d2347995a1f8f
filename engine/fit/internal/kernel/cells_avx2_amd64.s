//go:build !purego

#include "textflag.h"

// FOUR stores a constant in every lane of a vector.
#define FOUR(name, offset, value) \
	DATA name<>+(offset+0)(SB)/8, value  \
	DATA name<>+(offset+8)(SB)/8, value  \
	DATA name<>+(offset+16)(SB)/8, value \
	DATA name<>+(offset+24)(SB)/8, value

// exp r = Σ r^k/k!, which is exact to rounding for |r| ≤ (log 2)/2.
FOUR(expSeries, 0, $1.0)
FOUR(expSeries, 32, $1.0)
FOUR(expSeries, 64, $0.5)
FOUR(expSeries, 96, $0.16666666666666666)
FOUR(expSeries, 128, $0.041666666666666664)
FOUR(expSeries, 160, $0.008333333333333333)
FOUR(expSeries, 192, $0.001388888888888889)
FOUR(expSeries, 224, $0.0001984126984126984)
FOUR(expSeries, 256, $2.48015873015873e-05)
FOUR(expSeries, 288, $2.7557319223985893e-06)
FOUR(expSeries, 320, $2.755731922398589e-07)
FOUR(expSeries, 352, $2.505210838544172e-08)
FOUR(expSeries, 384, $2.08767569878681e-09)
FOUR(expSeries, 416, $1.6059043836821613e-10)
GLOBL expSeries<>(SB), RODATA|NOPTR, $448

// log(1 + u) = s·Σ 2·s^2k/(2k + 1) with s = u/(2 + u), which is at most 1/3 here.
FOUR(logSeries, 0, $2.0)
FOUR(logSeries, 32, $0.6666666666666666)
FOUR(logSeries, 64, $0.4)
FOUR(logSeries, 96, $0.2857142857142857)
FOUR(logSeries, 128, $0.2222222222222222)
FOUR(logSeries, 160, $0.18181818181818182)
FOUR(logSeries, 192, $0.15384615384615385)
FOUR(logSeries, 224, $0.13333333333333333)
FOUR(logSeries, 256, $0.11764705882352941)
FOUR(logSeries, 288, $0.10526315789473684)
FOUR(logSeries, 320, $0.09523809523809523)
FOUR(logSeries, 352, $0.08695652173913043)
FOUR(logSeries, 384, $0.08)
FOUR(logSeries, 416, $0.07407407407407407)
FOUR(logSeries, 448, $0.06896551724137931)
FOUR(logSeries, 480, $0.06451612903225806)
GLOBL logSeries<>(SB), RODATA|NOPTR, $512

DATA constants<>+0(SB)/8, $0x8000000000000000 // the sign bit
DATA constants<>+8(SB)/8, $-2.0
DATA constants<>+16(SB)/8, $-600.0             // the least exponent: far from denormal numbers
DATA constants<>+24(SB)/8, $1.4426950408889634 // 1/log 2
DATA constants<>+32(SB)/8, $0.6931471805599453 // log 2
DATA constants<>+40(SB)/8, $6755399441055744.0 // 1.5·2^52: adding it leaves a whole number in the low bits
GLOBL constants<>(SB), RODATA|NOPTR, $48

// HORNER is a step of Horner's rule in Y3 = x², for the even terms in Y4 and the odd
// terms in Y5. Two short chains of operations take less time than one long one.
#define HORNER(series, offset) \
	VFMADD213PD series<>+offset(SB), Y3, Y4 \
	VFMADD213PD series<>+(offset+32)(SB), Y3, Y5

#define LOAD_CONSTANTS \
	VBROADCASTSD constants<>+0(SB), Y8   \
	VBROADCASTSD constants<>+8(SB), Y9   \
	VBROADCASTSD constants<>+16(SB), Y10 \
	VBROADCASTSD constants<>+24(SB), Y11 \
	VBROADCASTSD constants<>+32(SB), Y12 \
	VBROADCASTSD constants<>+40(SB), Y13

// EXP sets Y4 to exp x for x in Y0. That is 2^n·exp r, where n is the whole number
// nearest to x/log 2, and r = x − n·log 2.
#define EXP \
	VMAXPD       Y10, Y0, Y0             \
	VMOVAPD      Y13, Y1                 \
	VFMADD231PD  Y11, Y0, Y1             \
	VSUBPD       Y13, Y1, Y2             \
	VFNMADD231PD Y12, Y2, Y0             \
	VMULPD       Y0, Y0, Y3              \
	VMOVUPD      expSeries<>+384(SB), Y4 \
	VMOVUPD      expSeries<>+416(SB), Y5 \
	HORNER(expSeries, 320)               \
	HORNER(expSeries, 256)               \
	HORNER(expSeries, 192)               \
	HORNER(expSeries, 128)               \
	HORNER(expSeries, 64)                \
	HORNER(expSeries, 0)                 \
	VFMADD231PD  Y0, Y5, Y4              \
	VPSLLQ       $52, Y1, Y1             \
	VPADDQ       Y1, Y4, Y4

// func expAVX2(values []float64)
TEXT ·expAVX2(SB), NOSPLIT, $0-24
	MOVQ   values_base+0(FP), SI
	MOVQ   values_len+8(FP), CX
	LOAD_CONSTANTS
	VXORPD Y8, Y10, Y9 // the greatest exponent
	XORQ   AX, AX
	JMP    test

four:
	VMINPD  (SI)(AX*8), Y9, Y0
	EXP
	VMOVUPD Y4, (SI)(AX*8)
	ADDQ    $4, AX

test:
	CMPQ AX, CX
	JLT  four
	VZEROUPPER
	RET

// func logCoshAVX2(slopes, bends, fields, weights []float64) float64
//
// The first loop leaves the odds u = exp(−2|f|) in bends, and the second uses them.
TEXT ·logCoshAVX2(SB), NOSPLIT, $0-104
	MOVQ slopes_base+0(FP), DI
	MOVQ bends_base+24(FP), R8
	MOVQ fields_base+48(FP), SI
	MOVQ weights_base+72(FP), DX
	MOVQ weights_len+80(FP), CX
	LOAD_CONSTANTS
	XORQ AX, AX
	JMP  moreOdds

odds:
	VANDNPD (SI)(AX*8), Y8, Y0
	VMULPD  Y9, Y0, Y0
	EXP
	VMOVUPD Y4, (R8)(AX*8)
	ADDQ    $4, AX

moreOdds:
	CMPQ    AX, CX
	JLT     odds
	VMOVUPD expSeries<>+0(SB), Y10 // 1
	VXORPD  Y11, Y11, Y11 // the sum
	XORQ    AX, AX
	JMP     moreTerms

terms:
	VMOVUPD     (R8)(AX*8), Y0 // u
	VMOVUPD     (SI)(AX*8), Y6 // f
	VMOVUPD     (DX)(AX*8), Y7 // the weight
	VSUBPD      Y9, Y0, Y1
	VDIVPD      Y1, Y0, Y1 // s
	VMULPD      Y1, Y1, Y2
	VMULPD      Y2, Y2, Y3
	VMOVUPD     logSeries<>+448(SB), Y4
	VMOVUPD     logSeries<>+480(SB), Y5
	HORNER(logSeries, 384)
	HORNER(logSeries, 320)
	HORNER(logSeries, 256)
	HORNER(logSeries, 192)
	HORNER(logSeries, 128)
	HORNER(logSeries, 64)
	HORNER(logSeries, 0)
	VFMADD231PD Y2, Y5, Y4
	VANDNPD     Y6, Y8, Y2
	VFMADD231PD Y1, Y4, Y2 // |f| + log(1 + u)
	VFMADD231PD Y7, Y2, Y11

	VADDPD  Y10, Y0, Y1
	VDIVPD  Y1, Y10, Y1 // 1/(1 + u)
	VMULPD  Y1, Y7, Y7
	VSUBPD  Y0, Y10, Y2
	VMULPD  Y7, Y2, Y2
	VANDPD  Y8, Y6, Y6
	VXORPD  Y6, Y2, Y2 // weight·(1 − u)/(1 + u), with the sign of f
	VMOVUPD Y2, (DI)(AX*8)
	VMULPD  Y9, Y0, Y0
	VMULPD  Y9, Y1, Y1
	VMULPD  Y7, Y0, Y0
	VMULPD  Y1, Y0, Y0 // weight·4u/(1 + u)²
	VMOVUPD Y0, (R8)(AX*8)
	ADDQ    $4, AX

moreTerms:
	CMPQ         AX, CX
	JLT          terms
	VEXTRACTF128 $1, Y11, X0
	VADDPD       X0, X11, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, ret+96(FP)
	VZEROUPPER
	RET

#define ADD_TO(sums, weight) \
	VMOVUPD     (sums)(AX*8), Y4 \
	VFMADD231PD Y3, weight, Y4   \
	VMOVUPD     Y4, (sums)(AX*8)

// func addCountsAVX2(sums *[3][]float64, weights *[3]float64, counts []uint64)
TEXT ·addCountsAVX2(SB), NOSPLIT, $0-40
	MOVQ         sums+0(FP), AX
	MOVQ         0(AX), R8
	MOVQ         24(AX), R9
	MOVQ         48(AX), R10
	MOVQ         weights+8(FP), AX
	VBROADCASTSD 0(AX), Y0
	VBROADCASTSD 8(AX), Y1
	VBROADCASTSD 16(AX), Y2
	MOVQ         counts_base+16(FP), SI
	MOVQ         counts_len+24(FP), CX
	SHLQ         $3, CX // bytes
	XORQ         AX, AX
	JMP          test

four:
	VPMOVZXBD (SI)(AX*1), X3
	VCVTDQ2PD X3, Y3
	ADD_TO(R8, Y0)
	ADD_TO(R9, Y1)
	ADD_TO(R10, Y2)
	ADDQ      $4, AX

test:
	CMPQ AX, CX
	JLT  four
	VZEROUPPER
	RET
