#include "simd/x86_registers.h"

#ifdef __x86_64__

#include <cpuid.h>

hfl_cpuid_leaf hfl_read_cpuid(uint32_t leaf) {
    hfl_cpuid_leaf result;
    __cpuid_count(leaf, 0, result.eax, result.ebx, result.ecx, result.edx);
    return result;
}

uint32_t hfl_read_xcr0(void) {
    uint32_t low;
    __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
    return low;
}

#endif
