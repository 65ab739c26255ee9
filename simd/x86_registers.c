#ifdef __APPLE__
#define _DARWIN_C_SOURCE /* <sys/sysctl.h> needs types that strict POSIX hides */
#include <sys/sysctl.h>
#endif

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

bool hfl_system_saves_avx512_on_demand(void) {
#ifdef __APPLE__
    int supported = 0;
    size_t size = sizeof supported;
    return sysctlbyname("hw.optional.avx512f", &supported, &size, NULL, 0) == 0 && supported != 0;
#else
    return false;
#endif
}

#endif
