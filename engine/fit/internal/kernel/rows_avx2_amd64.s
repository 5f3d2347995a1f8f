//go:build !purego

#include "textflag.h"

// func addTwoAVX2(dst, x, y []float64, a, b float64)
TEXT ·addTwoAVX2(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	VBROADCASTSD a+72(FP), Y0
	VBROADCASTSD b+80(FP), Y1
	XORQ         AX, AX
	JMP          test

four:
	VMULPD      (SI)(AX*8), Y0, Y2
	VFMADD231PD (DX)(AX*8), Y1, Y2
	VADDPD      (DI)(AX*8), Y2, Y2
	VMOVUPD     Y2, (DI)(AX*8)
	ADDQ        $4, AX

test:
	CMPQ AX, CX
	JLT  four
	VZEROUPPER
	RET

// COLUMNS combines the rows over width columns at a time, while so many are left.
// EACH applies a macro to each of the registers that hold them.
#define COLUMNS(width, EACH, again, row, summed, done) \
again:                        \
	CMPQ         CX, $width       \
	JLT          done             \
	EACH(CLEAR)                   \
	XORQ         BX, BX           \
	JMP          summed           \
row:                          \
	MOVLQSX      (R9)(BX*4), AX   \
	VBROADCASTSD (DX)(AX*8), Y8   \
	IMULQ        R8, AX           \
	ADDQ         SI, AX           \
	EACH(ACCUMULATE)              \
	INCQ         BX               \
summed:                       \
	CMPQ         BX, R10          \
	JLT          row              \
	EACH(STORE)                   \
	ADDQ         $(8*width), SI   \
	ADDQ         $(8*width), DI   \
	SUBQ         $width, CX       \
	JMP          again            \
done:

#define CLEAR(offset, sum) VXORPD sum, sum, sum
#define ACCUMULATE(offset, sum) VFMADD231PD offset(AX), Y8, sum
#define STORE(offset, sum) VMOVUPD sum, offset(DI)

#define ONE(DO) DO(0, Y0)
#define THREE(DO) ONE(DO); DO(32, Y1); DO(64, Y2)
#define FOUR(DO) THREE(DO); DO(96, Y3)

// func combineRowsAVX2(dst, matrix []float64, rows []int32, amounts []float64)
TEXT ·combineRowsAVX2(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX        // columns left
	MOVQ matrix_base+24(FP), SI
	MOVQ rows_base+48(FP), R9
	MOVQ rows_len+56(FP), R10
	MOVQ amounts_base+72(FP), DX
	LEAQ (CX*8), R8               // bytes in a row
	COLUMNS(16, FOUR, again16, row16, summed16, done16)
	COLUMNS(12, THREE, again12, row12, summed12, done12)
	COLUMNS(4, ONE, again4, row4, summed4, done4)
	VZEROUPPER
	RET
