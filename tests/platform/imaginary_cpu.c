#include "platform/imaginary_cpu.h"

#include <string.h>

#include "simd/x86_registers.h"
#include "support/unit.h"

enum {
    OSXSAVE_BIT = 27
};

uint32_t imaginary_cpu[REGISTER_COUNT];

void imaginary_cpu_reset(void) {
    memset(imaginary_cpu, 0xFF, sizeof imaginary_cpu);
    imaginary_cpu[SAVES_AVX512_ON_DEMAND] = false;
    imaginary_cpu[HIGHEST_LEAF] = 7;
    imaginary_cpu[HIGHEST_EXTENDED_LEAF] = 0x80000001;
}

/* Like a real processor, it answers for leaves past the highest too. */
hfl_cpuid_leaf hfl_read_cpuid(uint32_t leaf) {
    switch (leaf) {
    case 0:
        return (hfl_cpuid_leaf){.eax = imaginary_cpu[HIGHEST_LEAF], .ebx = imaginary_cpu[VENDOR]};
    case 1:
        return (hfl_cpuid_leaf){.eax = imaginary_cpu[SIGNATURE], .ecx = imaginary_cpu[LEAF1_ECX]};
    case 7:
        return (hfl_cpuid_leaf){.ebx = imaginary_cpu[LEAF7_EBX], .ecx = imaginary_cpu[LEAF7_ECX]};
    case 0x80000000:
        return (hfl_cpuid_leaf){.eax = imaginary_cpu[HIGHEST_EXTENDED_LEAF]};
    case 0x80000001:
        return (hfl_cpuid_leaf){.ecx = imaginary_cpu[EXTENDED_LEAF1_ECX]};
    default:
        return (hfl_cpuid_leaf){0};
    }
}

uint32_t hfl_read_xcr0(void) {
    if ((imaginary_cpu[LEAF1_ECX] >> OSXSAVE_BIT & 1) == 0) {
        fail_msg("XGETBV would fault: the operating system has not enabled it");
    }
    return imaginary_cpu[XCR0];
}

bool hfl_system_saves_avx512_on_demand(void) {
    return imaginary_cpu[SAVES_AVX512_ON_DEMAND] != 0;
}
