/* Which vector kernels the processor and the operating system allow. */
#ifndef HFL_SIMD_CPU_H
#define HFL_SIMD_CPU_H

#include <stdbool.h>

/* Each level includes those before it. Other architectures need none: their sets always run. */
typedef enum {
    HFL_CPU_BASELINE,
    HFL_CPU_SSE4,
    HFL_CPU_AVX2,
    HFL_CPU_AVX512
} hfl_cpu_level;

hfl_cpu_level hfl_cpu_detect(void);

/* Only for x86-64, and only from HFL_CPU_AVX2 on. */
bool hfl_cpu_has_fast_pdep(void);

#endif
