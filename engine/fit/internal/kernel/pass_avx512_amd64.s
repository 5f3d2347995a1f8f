//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "pass_amd64.h"

// Z0 is exp(-s f) and then the residual, Z8 ones, Z9 and Z10 the residual's scale
// for down and up spins, Z11 total, Z12 exponent.

#define BROADCAST(bits, to) \
	MOVQ         bits, AX \
	VPBROADCASTQ AX, to

#define LOAD_VECTOR VMOVUPD (R10), Z0
#define STORE_VECTOR VMOVUPD Z0, (R10)
#define MULTIPLY_VECTOR VMULPD (R10), Z0, Z0

#define MULTIPLY_ENTRIES \
	VMOVUPD (R11)(AX*8), Z0      \
	VMOVUPD (R11)(DX*8), Z1      \
	VMULPD  (R11)(BX*8), Z0, Z0  \
	VMULPD  (R11)(R15*8), Z1, Z1 \
	VMULPD  Z1, Z0, Z0

#define ADD_TO_ENTRIES \
	VADDPD  (R12)(AX*8), Z0, Z1  \
	VADDPD  (R12)(BX*8), Z0, Z2  \
	VADDPD  (R12)(DX*8), Z0, Z3  \
	VADDPD  (R12)(R15*8), Z0, Z4 \
	VMOVUPD Z1, (R12)(AX*8)      \
	VMOVUPD Z2, (R12)(BX*8)      \
	VMOVUPD Z3, (R12)(DX*8)      \
	VMOVUPD Z4, (R12)(R15*8)

// func logisticAVX512(p *pass)
TEXT ·logisticAVX512(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	START_PASS
	BROADCAST(ONE_BITS, Z8)
	BROADCAST(MANTISSA_BITS, Z13)
	VBROADCASTSD pass_weight(DI), Z9
	VADDPD       Z9, Z9, Z9
	VPXORQ       Z10, Z10, Z10
	VSUBPD       Z9, Z10, Z10
	VMOVAPD      Z8, Z11
	IMUL3Q       $-1023, pass_rows(DI), BX // takes the bias out of every exponent
	VPBROADCASTQ BX, Z12

row:
	PRODUCT
	KMOVB      (R13)(CX*1), K1
	VADDPD     Z8, Z0, Z3
	VDIVPD     Z3, Z8, Z3           // P(up)
	VMULPD     Z3, Z0, Z4           // P(down)
	VMULPD     Z9, Z3, Z0
	VMULPD     Z10, Z4, K1, Z0
	VBLENDMPD  Z3, Z4, K1, Z5       // the likelihood
	VMULPD     Z5, Z11, Z11
	VPSRLQ     $52, Z11, Z5         // move the product's exponent into Z12
	VPADDQ     Z5, Z12, Z12
	VPTERNLOGQ $0xea, Z8, Z13, Z11  // Z11&Z13 | Z8
	DELIVER
	NEXT_ROW(row)
	MOVQ    pass_outcome(DI), AX
	VMOVUPD Z11, outcome_total(AX)
	VMOVUPD Z12, outcome_exponent(AX)
	VZEROUPPER
	RET

// func flowAVX512(p *pass)
TEXT ·flowAVX512(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	START_PASS
	BROADCAST(ONE_BITS, Z8)
	VBROADCASTSD pass_weight(DI), Z9
	VPXORQ       Z11, Z11, Z11
	VSUBPD       Z9, Z11, Z10

row:
	PRODUCT
	KMOVB     (R13)(CX*1), K1
	KMOVB     (R14)(CX*1), K2
	VDIVPD    Z0, Z8, Z3
	VBLENDMPD Z0, Z3, K1, Z3 // the term
	VBLENDMPD Z10, Z9, K1, Z4
	VADDPD    Z3, Z11, K2, Z11
	VMULPD.Z  Z3, Z4, K2, Z0
	DELIVER
	NEXT_ROW(row)
	MOVQ    pass_outcome(DI), AX
	VMOVUPD Z11, outcome_total(AX)
	VZEROUPPER
	RET

// func multiplyAVX512(p *pass)
TEXT ·multiplyAVX512(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	MULTIPLY_PASS
	RET

// func scatterAVX512(p *pass)
TEXT ·scatterAVX512(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	SCATTER_PASS
	RET

// func countDifferencesAVX512(sums []float64, stride int, columns []uint64, weight float64)
//
// Like its AVX2 twin it goes four columns at a time, the unit of a Stride.
TEXT ·countDifferencesAVX512(SB), NOSPLIT, $0-64
	MOVQ         sums_base+0(FP), DI
	MOVQ         stride+24(FP), R8
	MOVQ         columns_base+32(FP), SI
	MOVQ         columns_len+40(FP), CX
	VBROADCASTSD weight+56(FP), Y8
	XORQ         BX, BX
	JMP          next

row:
	VPBROADCASTQ (SI)(BX*8), Y0
	XORQ         AX, AX

four:
	VPXOR       (SI)(AX*8), Y0, Y1
	VPOPCNTQ    Y1, Y1
	VCVTQQ2PD   Y1, Y1
	VFMADD213PD (DI)(AX*8), Y8, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, BX
	JLT         four

next:
	LEAQ (DI)(R8*8), DI
	INCQ BX
	CMPQ BX, CX
	JLT  row
	VZEROUPPER
	RET
