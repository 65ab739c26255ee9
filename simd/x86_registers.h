/* The two instructions that describe an x86-64 machine. They have an object file to themselves,
 * so that a test can link an imaginary machine in its place. */
#ifndef HFL_SIMD_X86_REGISTERS_H
#define HFL_SIMD_X86_REGISTERS_H

#include <stdint.h>

typedef struct {
    uint32_t eax, ebx, ecx, edx;
} hfl_cpuid_leaf;

/* Subleaf 0. A leaf past the highest one gives unrelated bits, not zeros. */
hfl_cpuid_leaf hfl_read_cpuid(uint32_t leaf);

/* The registers that the operating system saves. Faults unless CPUID reports OSXSAVE. */
uint32_t hfl_read_xcr0(void);

#endif
