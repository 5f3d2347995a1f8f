//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// func expandNEON(table, ratios []vec)
TEXT ·expandNEON(SB), NOSPLIT, $0-48
	MOVD table_base+0(FP), R0
	MOVD ratios_base+24(FP), R1
	MOVD ratios_len+32(FP), R2
	ADD  $64, R0, R3            // the end of what is filled so far
	CBZ  R2, done

bit:
	VLD1.P 64(R1), VEC0
	MOVD   R0, R4
	MOVD   R3, R5

entry:
	VLD1.P 64(R4), VEC4
	VEC_VEC(FMUL, 0, 4, 4)
	VST1.P VEC4, 64(R3)
	CMP    R5, R4
	BNE    entry
	SUBS   $1, R2
	BNE    bit

done:
	RET

// func foldNEON(table, up []vec)
TEXT ·foldNEON(SB), NOSPLIT, $0-48
	MOVD table_base+0(FP), R0
	MOVD up_base+24(FP), R1
	MOVD up_len+32(FP), R2
	FILL(ZR, V12, V13, V14, V15)
	CBZ  R2, done

bit:
	SUB  $1, R2
	MOVD $64, R3
	LSL  R2, R3
	ADD  R0, R3 // the upper half
	MOVD R0, R4 // the lower half
	MOVD R3, R5 // and its end
	FILL(ZR, V0, V1, V2, V3)

entry:
	VLD1   (R3), VEC4
	VLD1   (R4), VEC8
	VEC_VEC(FADD, 4, 0, 0)
	VEC_VEC(FADD, 4, 8, 8)
	VST1.P VEC12, 64(R3)
	VST1.P VEC8, 64(R4)
	CMP    R5, R4
	BNE    entry
	ADD    R2<<6, R1, R3
	VST1   VEC0, (R3)
	CBNZ   R2, bit

done:
	RET
