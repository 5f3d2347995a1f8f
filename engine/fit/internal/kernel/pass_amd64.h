// The frame of a pass, shared by the AVX2 and AVX-512 loops.
//
//	DI  *pass      CX  row    R10 the row's vector    SI  index
//	R11 factors    R12 sums   R13 own                 R14 keep
//	AX, BX, DX, R15 the row's four entries;  R8, R9 those of the next two rows

#define START_PASS \
	MOVQ pass_index(DI), SI    \
	MOVQ (SI), R8              \
	MOVQ 8(SI), R9             \
	MOVQ pass_vectors(DI), R10 \
	MOVQ pass_factors(DI), R11 \
	MOVQ pass_sums(DI), R12    \
	MOVQ pass_own(DI), R13     \
	MOVQ pass_keep(DI), R14    \
	XORQ CX, CX

// Entries are read two rows ahead. The processor then learns early where each
// sum is stored, and need not guess whether the next row loads the same one.
#define UNPACK_ENTRIES \
	MOVWLZX R8, AX           \
	MOVL    R8, BX           \
	SHRL    $16, BX          \
	SHRQ    $32, R8          \
	MOVWLZX R8, DX           \
	MOVL    R8, R15          \
	SHRL    $16, R15         \
	MOVQ    R9, R8           \
	MOVQ    16(SI)(CX*8), R9

#define NEXT_ROW(loop) \
	ADDQ $64, R10          \
	INCQ CX                \
	CMPQ CX, pass_rows(DI) \
	JLT  loop

// PRODUCT leaves the row's product in the first vector, given MULTIPLY_ENTRIES
// and MULTIPLY_VECTOR.
#define PRODUCT \
	UNPACK_ENTRIES            \
	MULTIPLY_ENTRIES          \
	CMPB pass_chained(DI), $0 \
	JEQ  multiplied           \
	MULTIPLY_VECTOR           \
multiplied:

// DELIVER stores and gathers the first vector, given STORE_VECTOR and ADD_TO_ENTRIES.
#define DELIVER \
	CMPB pass_stores(DI), $0   \
	JEQ  stored                \
	STORE_VECTOR               \
stored:                        \
	CMPQ (pass_sums+8)(DI), $0 \
	JEQ  gathered              \
	ADD_TO_ENTRIES             \
gathered:

// MULTIPLY_PASS and SCATTER_PASS are whole routines, given LOAD_VECTOR too.
#define MULTIPLY_PASS \
	START_PASS    \
row:              \
	PRODUCT       \
	STORE_VECTOR  \
	NEXT_ROW(row) \
	VZEROUPPER

#define SCATTER_PASS \
	START_PASS     \
row:               \
	UNPACK_ENTRIES \
	LOAD_VECTOR    \
	ADD_TO_ENTRIES \
	NEXT_ROW(row)  \
	VZEROUPPER

#define ONE_BITS $0x3ff0000000000000
#define MANTISSA_BITS $0x000fffffffffffff
