#ifndef HFL_KERNELS_COMMON_REGISTERS_H
#define HFL_KERNELS_COMMON_REGISTERS_H

#include <stdint.h>

/* Makes the compiler have `value` in a register here and forget how it came about. The hot loops are short
 * of registers and written in their best order; left alone, compilers regroup the steps and spill. */
#define HFL_PIN(value) __asm__ volatile("" : "+r"(value))

/* Four bytes that are only moved. On x86-64 a vector register takes them, which spares the integer units. */
#ifdef __x86_64__
typedef float hfl_moved_32;
#define HFL_PIN_MOVED(value) __asm__ volatile("" : "+x"(value))
#else
typedef uint32_t hfl_moved_32;
#define HFL_PIN_MOVED(value) HFL_PIN(value)
#endif

#endif
