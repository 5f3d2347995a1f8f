// The NEON instructions that Go's assembler lacks, encoded by hand. They take
// register numbers, in Go's order: the sources from right to left, then the
// result. All but UADDLP work on two float64s.

#define FADD(m, n, d) WORD $(0x4e60d400 | (m)<<16 | (n)<<5 | (d)) // d = n + m
#define FMUL(m, n, d) WORD $(0x6e60dc00 | (m)<<16 | (n)<<5 | (d)) // d = n * m
#define FDIV(m, n, d) WORD $(0x6e60fc00 | (m)<<16 | (n)<<5 | (d)) // d = n / m
#define UCVTF(n, d)   WORD $(0x6e61d800 | (n)<<5 | (d))           // d = float64(n)

// UADDLP adds neighbouring elements of 1<<size bytes into one of twice that.
#define UADDLP(size, n, d) WORD $(0x6e202800 | (size)<<22 | (n)<<5 | (d))

// A vec fills four registers in a row, and is named by the first. These apply an
// instruction to two vecs, or to one register and a vec, or to a vec and one register.
#define VEC_VEC(OP, m, n, d) OP(m, n, d); OP(m+1, n+1, d+1); OP(m+2, n+2, d+2); OP(m+3, n+3, d+3)
#define ONE_VEC(OP, m, n, d) OP(m, n, d); OP(m, n+1, d+1); OP(m, n+2, d+2); OP(m, n+3, d+3)
#define VEC_ONE(OP, m, n, d) OP(m, n, d); OP(m+1, n, d+1); OP(m+2, n, d+2); OP(m+3, n, d+3)

// The same vecs, for loads and stores.
#define VEC0  [V0.D2, V1.D2, V2.D2, V3.D2]
#define VEC4  [V4.D2, V5.D2, V6.D2, V7.D2]
#define VEC8  [V8.D2, V9.D2, V10.D2, V11.D2]
#define VEC12 [V12.D2, V13.D2, V14.D2, V15.D2]
#define VEC16 [V16.D2, V17.D2, V18.D2, V19.D2]
#define VEC20 [V20.D2, V21.D2, V22.D2, V23.D2]
#define VEC24 [V24.D2, V25.D2, V26.D2, V27.D2]

// FILL sets four registers to a general register's value in every lane.
#define FILL(value, a, b, c, d) VDUP value, a.D2; VDUP value, b.D2; VDUP value, c.D2; VDUP value, d.D2
