//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// TOTAL turns the bytes' counts in a register into each word's, as a float.
#define TOTAL(v) UADDLP(0, v, v); UADDLP(1, v, v); UADDLP(2, v, v); UCVTF(v, v)

// func countDifferencesNEON(sums []float64, stride int, columns []uint64, weight float64)
//
// It reads columns up to a multiple of four, which their capacity must cover.
TEXT ·countDifferencesNEON(SB), NOSPLIT, $0-64
	MOVD sums_base+0(FP), R0
	MOVD stride+24(FP), R1
	MOVD columns_base+32(FP), R2
	MOVD columns_len+40(FP), R3
	MOVD weight+56(FP), R4
	VDUP R4, V5.D2
	MOVD R2, R4                  // the row's column
	ADD  R3<<3, R2, R3           // the end of columns
	B    next

row:
	VLD1R (R4), [V4.D2]
	MOVD  R2, R5
	MOVD  R0, R6

four:
	VLD1.P 32(R5), [V0.D2, V1.D2]
	VLD1   (R6), [V2.D2, V3.D2]
	VEOR   V4.B16, V0.B16, V0.B16
	VEOR   V4.B16, V1.B16, V1.B16
	VCNT   V0.B16, V0.B16
	VCNT   V1.B16, V1.B16
	TOTAL(0)
	TOTAL(1)
	VFMLA  V5.D2, V0.D2, V2.D2
	VFMLA  V5.D2, V1.D2, V3.D2
	VST1.P [V2.D2, V3.D2], 32(R6)
	CMP    R4, R5
	BLO    four

next:
	ADD R1<<3, R0
	ADD $8, R4
	CMP R3, R4
	BLO row
	RET

// SWAP exchanges the off-diagonal squares of side size between a and b.
#define SWAP(a, b, size, mask) \
	VUSHR $size, a.D2, V8.D2       \
	VSHL  $size, b.D2, V9.D2       \
	VBIT  mask.B16, V8.B16, b.B16  \
	VBIF  mask.B16, V9.B16, a.B16

// TWO_STAGES swaps the squares of two sides among four registers.
#define TWO_STAGES(a, b, c, d, large, largeMask, small, smallMask) \
	SWAP(a, c, large, largeMask) \
	SWAP(b, d, large, largeMask) \
	SWAP(a, b, small, smallMask) \
	SWAP(c, d, small, smallMask)

// LAST_STAGES swaps the squares of side 2 and 1 among the four words of a and b.
#define LAST_STAGES(a, b) \
	SWAP(a, b, 2, V20)          \
	VZIP1 b.D2, a.D2, V10.D2    \
	VZIP2 b.D2, a.D2, V11.D2    \
	SWAP(V10, V11, 1, V21)      \
	VZIP1 V11.D2, V10.D2, a.D2  \
	VZIP2 V11.D2, V10.D2, b.D2

#define MASK(bits, to) \
	MOVD bits, R1 \
	VDUP R1, to.D2

// func transposeNEON(words *[64]uint64)
TEXT ·transposeNEON(SB), NOSPLIT, $0-8
	MASK($0x00000000ffffffff, V16)
	MASK($0x0000ffff0000ffff, V17)
	MASK($0x00ff00ff00ff00ff, V18)
	MASK($0x0f0f0f0f0f0f0f0f, V19)
	MASK($0x3333333333333333, V20)
	MASK($0x5555555555555555, V21)
	MOVD words+0(FP), R0
	MOVD $8, R1

far: // two words from each quarter
	FMOVQ (R0), F0
	FMOVQ 128(R0), F1
	FMOVQ 256(R0), F2
	FMOVQ 384(R0), F3
	TWO_STAGES(V0, V1, V2, V3, 32, V16, 16, V17)
	FMOVQ F0, (R0)
	FMOVQ F1, 128(R0)
	FMOVQ F2, 256(R0)
	FMOVQ F3, 384(R0)
	ADD   $16, R0
	SUBS  $1, R1
	BNE   far
	MOVD  words+0(FP), R0
	MOVD  $4, R1

near: // one quarter
	ADD    $64, R0, R2
	VLD1   (R0), VEC0
	VLD1   (R2), VEC4
	TWO_STAGES(V0, V2, V4, V6, 8, V18, 4, V19)
	TWO_STAGES(V1, V3, V5, V7, 8, V18, 4, V19)
	LAST_STAGES(V0, V1)
	LAST_STAGES(V2, V3)
	LAST_STAGES(V4, V5)
	LAST_STAGES(V6, V7)
	VST1.P VEC0, 64(R0)
	VST1.P VEC4, 64(R0)
	SUBS   $1, R1
	BNE    near
	RET
