#ifndef HFL_KERNELS_COMMON_REGISTERS_H
#define HFL_KERNELS_COMMON_REGISTERS_H

#include <stdint.h>

/* Makes the compiler have `value` in a register here and forget how it came about. The hot loops are short
 * of registers and written in their best order; left alone, compilers regroup the steps and spill. */
#define HFL_PIN(value) __asm__ volatile("" : "+r"(value))

/* Keeps a variable in memory where registers are few, so that the compiler does not spill a busier one. */
#ifdef __aarch64__
#define HFL_SPILLED
#else
#define HFL_SPILLED volatile
#endif

#endif
