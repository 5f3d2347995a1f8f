// The frame of a pass, shared by the AVX2 and AVX-512 loops.
//
//	DI  *pass           CX  row                 SI  the row's entries in panel 0
//	R8  index stride    R9  table stride        R10 the row's residual
//	R11 panel's table   R12 panel's entries     R13 panels left
//	AX, BX, DX, R15     the four entries

#define START_PASS \
	MOVQ pass_index(DI), SI       \
	MOVQ pass_indexStride(DI), R8 \
	SHLQ $3, R8                   \
	MOVQ pass_tableStride(DI), R9 \
	SHLQ $6, R9                   \
	MOVQ pass_residuals(DI), R10  \
	XORQ CX, CX

#define FIRST_PANEL(tables) \
	MOVQ tables(DI), R11      \
	MOVQ SI, R12              \
	MOVQ pass_panels(DI), R13

#define LOAD_ENTRIES(from) \
	MOVWLZX (from), AX   \
	MOVWLZX 2(from), BX  \
	MOVWLZX 4(from), DX  \
	MOVWLZX 6(from), R15

#define NEXT_PANEL(loop) \
	ADDQ R8, R12 \
	ADDQ R9, R11 \
	DECQ R13     \
	JNZ  loop

#define NEXT_ROW(loop) \
	MOVQ pass_residualStride(DI), AX \
	SHLQ $6, AX                      \
	ADDQ AX, R10                     \
	ADDQ $8, SI                      \
	INCQ CX                          \
	CMPQ CX, pass_rows(DI)           \
	JLT  loop

// PRODUCT leaves exp(-s f) in the first vector, given ONES and MULTIPLY.
#define PRODUCT \
	FIRST_PANEL(pass_factors) \
	ONES                      \
product:                      \
	LOAD_ENTRIES(R12)         \
	MULTIPLY                  \
	NEXT_PANEL(product)

// GATHER adds the residual to the row's entries, given ADD_ENTRY.
#define GATHER \
	CMPQ (pass_sums+8)(DI), $0 \
	JEQ  gathered              \
	FIRST_PANEL(pass_sums)     \
gather:                        \
	LOAD_ENTRIES(R12)          \
	ADD_ENTRIES                \
	NEXT_PANEL(gather)         \
gathered:

#define ADD_ENTRIES \
	ADD_ENTRY(AX) \
	ADD_ENTRY(BX) \
	ADD_ENTRY(DX) \
	ADD_ENTRY(R15)

#define ONE_BITS $0x3ff0000000000000
#define MANTISSA_BITS $0x000fffffffffffff
