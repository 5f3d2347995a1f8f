//go:build !purego

#include "textflag.h"

#define BROADCAST(bits, to) \
	MOVQ         bits, AX \
	VMOVQ        AX, X0   \
	VPBROADCASTQ X0, to

// The number of bits in each nibble.
DATA nibbleBits<>+0(SB)/8, $0x0302020102010100
DATA nibbleBits<>+8(SB)/8, $0x0403030203020201
GLOBL nibbleBits<>(SB), RODATA|NOPTR, $16

// func countDifferencesAVX2(sums []float64, stride int, columns []uint64, weight float64)
//
// It reads columns up to a multiple of four, which their capacity must cover.
TEXT ·countDifferencesAVX2(SB), NOSPLIT, $0-64
	MOVQ           sums_base+0(FP), DI
	MOVQ           stride+24(FP), R8
	MOVQ           columns_base+32(FP), SI
	MOVQ           columns_len+40(FP), CX
	VBROADCASTSD   weight+56(FP), Y8
	VBROADCASTI128 nibbleBits<>(SB), Y9
	BROADCAST($0x0f0f0f0f0f0f0f0f, Y10)
	BROADCAST($0x4330000000000000, Y11) // 2^52: or it in and subtract it to convert
	VPXOR          Y12, Y12, Y12
	XORQ           BX, BX
	JMP            next

row:
	VPBROADCASTQ (SI)(BX*8), Y0
	XORQ         AX, AX

four:
	VPXOR       (SI)(AX*8), Y0, Y1
	VPSRLQ      $4, Y1, Y2
	VPAND       Y10, Y1, Y1
	VPAND       Y10, Y2, Y2
	VPSHUFB     Y1, Y9, Y1
	VPSHUFB     Y2, Y9, Y2
	VPADDB      Y2, Y1, Y1
	VPSADBW     Y12, Y1, Y1
	VPOR        Y11, Y1, Y1
	VSUBPD      Y11, Y1, Y1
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

// SWAP exchanges the off-diagonal squares of side size between a and b.
#define SWAP(a, b, size, mask) \
	VPSRLQ $size, a, Y4  \
	VPXOR  b, Y4, Y4     \
	VPAND  mask, Y4, Y4  \
	VPXOR  Y4, b, b      \
	VPSLLQ $size, Y4, Y4 \
	VPXOR  Y4, a, a

// TWO_STAGES loads four vectors that lie step bytes apart and swaps the squares
// of two sides among them.
#define TWO_STAGES(step, large, largeMask, small, smallMask) \
	VMOVDQU (SI), Y0               \
	VMOVDQU step(SI), Y1           \
	VMOVDQU (2*step)(SI), Y2       \
	VMOVDQU (3*step)(SI), Y3       \
	SWAP(Y0, Y2, large, largeMask) \
	SWAP(Y1, Y3, large, largeMask) \
	SWAP(Y0, Y1, small, smallMask) \
	SWAP(Y2, Y3, small, smallMask)

#define STORE(step) \
	VMOVDQU Y0, (SI)         \
	VMOVDQU Y1, step(SI)     \
	VMOVDQU Y2, (2*step)(SI) \
	VMOVDQU Y3, (3*step)(SI)

// LAST_STAGES swaps the squares of side 2 and 1 among the words of a and of b.
#define LAST_STAGES(a, b) \
	VPERM2I128  $0x20, b, a, Y5   \
	VPERM2I128  $0x31, b, a, Y6   \
	SWAP(Y5, Y6, 2, Y12)          \
	VPUNPCKLQDQ Y6, Y5, a         \
	VPUNPCKHQDQ Y6, Y5, b         \
	SWAP(a, b, 1, Y13)            \
	VPUNPCKLQDQ b, a, Y5          \
	VPUNPCKHQDQ b, a, Y6          \
	VPERM2I128  $0x20, Y6, Y5, a  \
	VPERM2I128  $0x31, Y6, Y5, b

// func transposeAVX2(words *[64]uint64)
TEXT ·transposeAVX2(SB), NOSPLIT, $0-8
	BROADCAST($0x00000000ffffffff, Y8)
	BROADCAST($0x0000ffff0000ffff, Y9)
	BROADCAST($0x00ff00ff00ff00ff, Y10)
	BROADCAST($0x0f0f0f0f0f0f0f0f, Y11)
	BROADCAST($0x3333333333333333, Y12)
	BROADCAST($0x5555555555555555, Y13)
	MOVQ words+0(FP), SI
	MOVQ $4, CX

far:
	TWO_STAGES(128, 32, Y8, 16, Y9)
	STORE(128)
	ADDQ $32, SI
	DECQ CX
	JNZ  far
	MOVQ words+0(FP), SI
	MOVQ $4, CX

near:
	TWO_STAGES(32, 8, Y10, 4, Y11)
	LAST_STAGES(Y0, Y1)
	LAST_STAGES(Y2, Y3)
	STORE(32)
	ADDQ $128, SI
	DECQ CX
	JNZ  near
	VZEROUPPER
	RET
