//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// func addTwoNEON(dst, x, y []float64, a, b float64)
TEXT ·addTwoNEON(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD x_base+24(FP), R2
	MOVD y_base+48(FP), R3
	MOVD a+72(FP), R4
	MOVD b+80(FP), R5
	VDUP R4, V6.D2
	VDUP R5, V7.D2
	CBZ  R1, done

four:
	VLD1   (R0), [V0.D2, V1.D2]
	VLD1.P 32(R2), [V2.D2, V3.D2]
	VLD1.P 32(R3), [V4.D2, V5.D2]
	VFMLA  V6.D2, V2.D2, V0.D2
	VFMLA  V6.D2, V3.D2, V1.D2
	VFMLA  V7.D2, V4.D2, V0.D2
	VFMLA  V7.D2, V5.D2, V1.D2
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUBS   $4, R1
	BGT    four

done:
	RET

// COLUMNS combines the rows over width columns at a time, while so many are left.
// The sums are in V0-V7. ADD_ROW adds the row at R8 times V16 to them.
#define COLUMNS(width, ADD_ROW, STORE, again, row, summed, done) \
again:                       \
	CMP     $width, R1       \
	BLT     done             \
	FILL(ZR, V0, V1, V2, V3) \
	FILL(ZR, V4, V5, V6, V7) \
	MOVD    R3, R7           \
	B       summed           \
row:                         \
	MOVWU.P 4(R7), R8        \
	ADD     R8<<3, R5, R9    \
	VLD1R   (R9), [V16.D2]   \
	MADD    R6, R2, R8, R8   \
	ADD_ROW                  \
summed:                      \
	CMP     R4, R7           \
	BNE     row              \
	STORE                    \
	ADD     $(8*width), R2   \
	SUB     $width, R1       \
	B       again            \
done:

#define ADD_FOUR(a, b) \
	VLD1.P 32(R8), [V8.D2, V9.D2] \
	VFMLA  V16.D2, V8.D2, a.D2    \
	VFMLA  V16.D2, V9.D2, b.D2

#define ADD_4 ADD_FOUR(V0, V1)
#define ADD_8 ADD_4; ADD_FOUR(V2, V3)
#define ADD_16 ADD_8; ADD_FOUR(V4, V5); ADD_FOUR(V6, V7)
#define STORE_4 VST1.P [V0.D2, V1.D2], 32(R0)
#define STORE_8 VST1.P VEC0, 64(R0)
#define STORE_16 STORE_8; VST1.P VEC4, 64(R0)

// func combineRowsNEON(dst, matrix []float64, rows []int32, amounts []float64)
TEXT ·combineRowsNEON(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1       // columns left
	MOVD matrix_base+24(FP), R2
	MOVD rows_base+48(FP), R3
	MOVD rows_len+56(FP), R4
	ADD  R4<<2, R3, R4           // the end of rows
	MOVD amounts_base+72(FP), R5
	LSL  $3, R1, R6              // bytes in a row
	COLUMNS(16, ADD_16, STORE_16, again16, row16, summed16, done16)
	COLUMNS(8, ADD_8, STORE_8, again8, row8, summed8, done8)
	COLUMNS(4, ADD_4, STORE_4, again4, row4, summed4, done4)
	RET
