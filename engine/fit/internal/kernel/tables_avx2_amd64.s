//go:build !purego

#include "textflag.h"

// func expandAVX2(table, ratios []vec)
TEXT ·expandAVX2(SB), NOSPLIT, $0-48
	MOVQ  table_base+0(FP), DI
	MOVQ  ratios_base+24(FP), SI
	MOVQ  ratios_len+32(FP), CX
	MOVQ  $64, DX                // bytes filled so far
	TESTQ CX, CX
	JZ    done

bit:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y1
	LEAQ    (DI)(DX*1), BX
	XORQ    AX, AX

entry:
	VMULPD  (DI)(AX*1), Y0, Y2
	VMULPD  32(DI)(AX*1), Y1, Y3
	VMOVUPD Y2, (BX)(AX*1)
	VMOVUPD Y3, 32(BX)(AX*1)
	ADDQ    $64, AX
	CMPQ    AX, DX
	JLT     entry
	ADDQ    DX, DX
	ADDQ    $64, SI
	DECQ    CX
	JNZ     bit

done:
	VZEROUPPER
	RET

// func foldAVX2(table, up []vec)
TEXT ·foldAVX2(SB), NOSPLIT, $0-48
	MOVQ  table_base+0(FP), DI
	MOVQ  up_base+24(FP), SI
	MOVQ  up_len+32(FP), CX
	TESTQ CX, CX
	JZ    done
	MOVQ  $32, DX
	SHLQ  CX, DX // bytes in the lower half
	SHLQ  $6, CX
	VPXOR Y4, Y4, Y4

bit:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	LEAQ  (DI)(DX*1), BX
	XORQ  AX, AX

entry:
	VMOVUPD (BX)(AX*1), Y2
	VMOVUPD 32(BX)(AX*1), Y3
	VMOVUPD Y4, (BX)(AX*1)
	VMOVUPD Y4, 32(BX)(AX*1)
	VADDPD  Y2, Y0, Y0
	VADDPD  Y3, Y1, Y1
	VADDPD  (DI)(AX*1), Y2, Y2
	VADDPD  32(DI)(AX*1), Y3, Y3
	VMOVUPD Y2, (DI)(AX*1)
	VMOVUPD Y3, 32(DI)(AX*1)
	ADDQ    $64, AX
	CMPQ    AX, DX
	JLT     entry
	VMOVUPD Y0, -64(SI)(CX*1)
	VMOVUPD Y1, -32(SI)(CX*1)
	SHRQ    $1, DX
	SUBQ    $64, CX
	JNZ     bit

done:
	VZEROUPPER
	RET
