/* What describes an x86-64 machine. It has an object file to itself,
 * so that a test can link an imaginary machine in its place. */
#ifndef HFL_SIMD_X86_REGISTERS_H
#define HFL_SIMD_X86_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t eax, ebx, ecx, edx;
} hfl_cpuid_leaf;

/* Subleaf 0. A leaf past the highest one gives unrelated bits, not zeros. */
hfl_cpuid_leaf hfl_read_cpuid(uint32_t leaf);

/* The registers that the operating system saves. Faults unless CPUID reports OSXSAVE. */
uint32_t hfl_read_xcr0(void);

/* macOS sets the AVX-512 bits of XCR0 only once a thread has used those registers, so it has to be asked. */
bool hfl_system_saves_avx512_on_demand(void);

#endif
