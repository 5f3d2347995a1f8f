//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"

//	R0 *pass      R1 rows left   R2 index     R3 the row's vector
//	R4 factors    R5 sums        R6 own       R7 keep
//	R8 chained    R9 stores      R10 len(sums)
//	R11-R14 the row's four entries            R19-R22 their addresses
//
//	V0-V3   exp(-s f), and then the residual  V4-V11  scratch
//	V12-V15 all ones in the lanes of up spins V16-V19 total
//	V20-V23 exponent                          V24-V27 each lane's bit
//	V28 ones, V29 and V30 the residual's scale for down and up spins

DATA laneBits<>+0(SB)/8, $1
DATA laneBits<>+8(SB)/8, $2
DATA laneBits<>+16(SB)/8, $4
DATA laneBits<>+24(SB)/8, $8
DATA laneBits<>+32(SB)/8, $16
DATA laneBits<>+40(SB)/8, $32
DATA laneBits<>+48(SB)/8, $64
DATA laneBits<>+56(SB)/8, $128
GLOBL laneBits<>(SB), RODATA|NOPTR, $64

#define ONE_BITS $0x3ff0000000000000

#define START_PASS \
	MOVD  pass_rows(R0), R1      \
	MOVD  pass_index(R0), R2     \
	MOVD  pass_vectors(R0), R3   \
	MOVD  pass_factors(R0), R4   \
	MOVD  pass_sums(R0), R5      \
	MOVD  pass_own(R0), R6       \
	MOVD  pass_keep(R0), R7      \
	MOVBU pass_chained(R0), R8   \
	MOVBU pass_stores(R0), R9    \
	MOVD  (pass_sums+8)(R0), R10

// START_LOSS sets the constants, from the scale in F29.
#define START_LOSS \
	FNEGD F29, F30           \
	VDUP  V29.D[0], V29.D2   \
	VDUP  V30.D[0], V30.D2   \
	MOVD  $laneBits<>(SB), R11 \
	VLD1  (R11), VEC24       \
	MOVD  ONE_BITS, R11      \
	VDUP  R11, V28.D2

#define NEXT_ROW(loop) \
	ADD  $64, R3 \
	SUBS $1, R1  \
	BNE  loop

#define LOAD_ENTRIES \
	MOVD.P 8(R2), R14         \
	UBFX   $0, R14, $16, R11  \
	UBFX   $16, R14, $16, R12 \
	UBFX   $32, R14, $16, R13 \
	LSR    $48, R14

#define ADDRESSES(tables) \
	ADD R11<<3, tables, R19 \
	ADD R12<<3, tables, R20 \
	ADD R13<<3, tables, R21 \
	ADD R14<<3, tables, R22

// PRODUCT leaves the row's product in V0-V3.
#define PRODUCT \
	LOAD_ENTRIES            \
	ADDRESSES(R4)           \
	VLD1 (R19), VEC0        \
	VLD1 (R20), VEC4        \
	VLD1 (R21), VEC8        \
	VLD1 (R22), VEC12       \
	VEC_VEC(FMUL, 4, 0, 0)  \
	VEC_VEC(FMUL, 12, 8, 8) \
	VEC_VEC(FMUL, 8, 0, 0)  \
	CBZ  R8, multiplied     \
	VLD1 (R3), VEC4         \
	VEC_VEC(FMUL, 4, 0, 0)  \
multiplied:

#define ADD_TO_TWO(a, b) \
	VLD1 (a), VEC4         \
	VLD1 (b), VEC8         \
	VEC_VEC(FADD, 0, 4, 4) \
	VEC_VEC(FADD, 0, 8, 8) \
	VST1 VEC4, (a)         \
	VST1 VEC8, (b)

#define ADD_TO_ENTRIES \
	ADDRESSES(R5)        \
	ADD_TO_TWO(R19, R20) \
	ADD_TO_TWO(R21, R22)

// DELIVER stores and gathers the residual.
#define DELIVER \
	CBZ  R9, stored    \
	VST1 VEC0, (R3)    \
stored:                \
	CBZ  R10, gathered \
	ADD_TO_ENTRIES     \
gathered:

// MASKS reads the next byte, and fills each lane of a to d with that lane's bit.
#define MASKS(bytes, a, b, c, d) \
	VLD1R.P 1(bytes), [d.B16]  \
	VCMTST  V24.D2, d.D2, a.D2 \
	VCMTST  V25.D2, d.D2, b.D2 \
	VCMTST  V26.D2, d.D2, c.D2 \
	VCMTST  V27.D2, d.D2, d.D2

// SPLIT takes P(up) and P(down). It turns the second into the chance of the spin
// as it is, and sets miss to that of its flip.
#define SPLIT(mask, up, down, miss) \
	VMOV up.B16, miss.B16             \
	VBIT mask.B16, down.B16, miss.B16 \
	VBIT mask.B16, up.B16, down.B16

// SCALES replaces the masks in V12-V15 with the residual's scale for each lane.
#define SCALES \
	VBSL V29.B16, V30.B16, V12.B16 \
	VBSL V29.B16, V30.B16, V13.B16 \
	VBSL V29.B16, V30.B16, V14.B16 \
	VBSL V29.B16, V30.B16, V15.B16

// RENORMALISE moves a product's exponent out, and puts that of 1, from V31, in its place.
#define RENORMALISE(total, exponent) \
	VUSRA $52, total.D2, exponent.D2 \
	VSLI  $52, V31.D2, total.D2

// func logisticNEON(p *pass)
TEXT ·logisticNEON(SB), NOSPLIT, $0-8
	MOVD  p+0(FP), R0
	START_PASS
	FMOVD pass_weight(R0), F29
	FADDD F29, F29
	START_LOSS
	FILL(R11, V16, V17, V18, V19)
	MOVD  $1023, R11
	VDUP  R11, V31.D2
	MNEG  R1, R11, R11 // takes the bias out of every exponent
	FILL(R11, V20, V21, V22, V23)

row:
	PRODUCT
	MASKS(R6, V12, V13, V14, V15)
	ONE_VEC(FADD, 28, 0, 4)
	VEC_ONE(FDIV, 4, 28, 4) // V4 is P(up)
	VEC_VEC(FMUL, 4, 0, 8)  // V8 is P(down)
	SPLIT(V12, V4, V8, V0)
	SPLIT(V13, V5, V9, V1)
	SPLIT(V14, V6, V10, V2)
	SPLIT(V15, V7, V11, V3)
	VEC_VEC(FMUL, 8, 16, 16)
	RENORMALISE(V16, V20)
	RENORMALISE(V17, V21)
	RENORMALISE(V18, V22)
	RENORMALISE(V19, V23)
	SCALES
	VEC_VEC(FMUL, 12, 0, 0)
	DELIVER
	NEXT_ROW(row)
	MOVD pass_outcome(R0), R11
	VST1 VEC16, (R11)
	ADD  $outcome_exponent, R11
	VST1 VEC20, (R11)
	RET

// TERM takes exp(-f) and its inverse. It turns the first into exp(-margin), or
// into zero where the term is not kept.
#define TERM(up, kept, term, inverse) \
	VBIF up.B16, inverse.B16, term.B16 \
	VAND kept.B16, term.B16, term.B16

// func flowNEON(p *pass)
TEXT ·flowNEON(SB), NOSPLIT, $0-8
	MOVD  p+0(FP), R0
	START_PASS
	FMOVD pass_weight(R0), F29
	START_LOSS
	FILL(ZR, V16, V17, V18, V19)

row:
	PRODUCT
	MASKS(R6, V12, V13, V14, V15)
	MASKS(R7, V8, V9, V10, V11)
	VEC_ONE(FDIV, 0, 28, 4)
	TERM(V12, V8, V0, V4)
	TERM(V13, V9, V1, V5)
	TERM(V14, V10, V2, V6)
	TERM(V15, V11, V3, V7)
	VEC_VEC(FADD, 0, 16, 16)
	SCALES
	VEC_VEC(FMUL, 12, 0, 0)
	DELIVER
	NEXT_ROW(row)
	MOVD pass_outcome(R0), R11
	VST1 VEC16, (R11)
	RET

// func multiplyNEON(p *pass)
TEXT ·multiplyNEON(SB), NOSPLIT, $0-8
	MOVD p+0(FP), R0
	START_PASS

row:
	PRODUCT
	VST1 VEC0, (R3)
	NEXT_ROW(row)
	RET

// func scatterNEON(p *pass)
TEXT ·scatterNEON(SB), NOSPLIT, $0-8
	MOVD p+0(FP), R0
	START_PASS

row:
	LOAD_ENTRIES
	VLD1 (R3), VEC0
	ADD_TO_ENTRIES
	NEXT_ROW(row)
	RET
