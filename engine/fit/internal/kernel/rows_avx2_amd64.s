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
// EACH applies a macro to each of the registers that hold them. A pass takes about
// as long at any width, since each sum waits for the row before; so there is one for
// every width.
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

#define EACH_4(DO) DO(0, Y0)
#define EACH_8(DO) EACH_4(DO); DO(32, Y1)
#define EACH_12(DO) EACH_8(DO); DO(64, Y2)
#define EACH_16(DO) EACH_12(DO); DO(96, Y3)
#define EACH_20(DO) EACH_16(DO); DO(128, Y4)
#define EACH_24(DO) EACH_20(DO); DO(160, Y5)
#define EACH_28(DO) EACH_24(DO); DO(192, Y6)
#define EACH_32(DO) EACH_28(DO); DO(224, Y7)

// func combineRowsAVX2(dst, matrix []float64, rows []int32, amounts []float64)
TEXT ·combineRowsAVX2(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX        // columns left
	MOVQ matrix_base+24(FP), SI
	MOVQ rows_base+48(FP), R9
	MOVQ rows_len+56(FP), R10
	MOVQ amounts_base+72(FP), DX
	LEAQ (CX*8), R8               // bytes in a row
	COLUMNS(32, EACH_32, again32, row32, summed32, done32)
	COLUMNS(28, EACH_28, again28, row28, summed28, done28)
	COLUMNS(24, EACH_24, again24, row24, summed24, done24)
	COLUMNS(20, EACH_20, again20, row20, summed20, done20)
	COLUMNS(16, EACH_16, again16, row16, summed16, done16)
	COLUMNS(12, EACH_12, again12, row12, summed12, done12)
	COLUMNS(8, EACH_8, again8, row8, summed8, done8)
	COLUMNS(4, EACH_4, again4, row4, summed4, done4)
	VZEROUPPER
	RET
