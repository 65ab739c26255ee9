#ifndef HFL_KERNELS_COMMON_REGISTERS_H
#define HFL_KERNELS_COMMON_REGISTERS_H

/* Makes the compiler have `value` in a register here and forget how it came about. The hot loops are short
 * of registers and written in their best order; left alone, compilers regroup the steps and spill. */
#define HFL_PIN(value) __asm__ volatile("" : "+r"(value))

#endif
