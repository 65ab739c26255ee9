/* Which vector kernels the processor and the operating system allow. */
#ifndef HFL_SIMD_CPU_H
#define HFL_SIMD_CPU_H

/* Each level includes those before it. NEON needs none: every AArch64 machine has it. */
typedef enum {
    HFL_CPU_BASELINE,
    HFL_CPU_AVX2,
    HFL_CPU_AVX512
} hfl_cpu_level;

hfl_cpu_level hfl_cpu_detect(void);

#endif
