#include "simd/cpu.h"

#if defined(HFL_EMULATED)

hfl_cpu_level hfl_cpu_detect(void) {
    return HFL_CPU_AVX512;
}

bool hfl_cpu_has_fast_pdep(void) {
    return true;
}

#elif defined(__x86_64__)

#include <cpuid.h>

#include "simd/x86_registers.h"

#define EXTENDED_LEAVES 0x80000000U

enum {
    XCR0_XMM = 1 << 1,
    XCR0_YMM = 1 << 2,
    XCR0_MASKS = 1 << 5,
    XCR0_ZMM_UPPER_HALVES = 1 << 6,
    XCR0_ZMM_16_TO_31 = 1 << 7,
    XCR0_AVX512 = XCR0_MASKS | XCR0_ZMM_UPPER_HALVES | XCR0_ZMM_16_TO_31,
    /* The first four letters of "AuthenticAMD" and "HygonGenuine". */
    VENDOR_AMD = 0x68747541,
    VENDOR_HYGON = 0x6F677948,
    FAMILY_ZEN_3 = 0x19
};

typedef struct {
    uint32_t leaf1_ecx;
    uint32_t leaf7_ebx;
    uint32_t leaf7_ecx;
    uint32_t extended_leaf1_ecx;
    uint32_t xcr0;
} features;

/* A gate holds every flag of its set in CMakeLists.txt, and whatever gcc or clang take those to imply. */
static const features sse4_gate = {
    .leaf1_ecx = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT,
};

static const features avx2_gate = {
    .leaf1_ecx = bit_MOVBE | bit_XSAVE | bit_AVX,
    .leaf7_ebx = bit_BMI | bit_BMI2 | bit_AVX2,
    .extended_leaf1_ecx = bit_LZCNT,
    .xcr0 = XCR0_XMM | XCR0_YMM,
};

static const features avx512_gate = {
    .leaf1_ecx = bit_FMA | bit_F16C,
    .leaf7_ebx = bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL,
    .leaf7_ecx = bit_AVX512VBMI | bit_AVX512VBMI2 | bit_AVX512VPOPCNTDQ | bit_GFNI,
    .xcr0 = XCR0_AVX512,
};

static hfl_cpuid_leaf leaf_or_zeros(uint32_t leaf) {
    const uint32_t highest = hfl_read_cpuid(leaf & EXTENDED_LEAVES).eax;
    return leaf <= highest ? hfl_read_cpuid(leaf) : (hfl_cpuid_leaf){0};
}

static features read_features(void) {
    const hfl_cpuid_leaf leaf1 = leaf_or_zeros(1);
    const hfl_cpuid_leaf leaf7 = leaf_or_zeros(7);
    const uint32_t promised = hfl_system_saves_avx512_on_demand() ? XCR0_AVX512 : 0;
    return (features){
        .leaf1_ecx = leaf1.ecx,
        .leaf7_ebx = leaf7.ebx,
        .leaf7_ecx = leaf7.ecx,
        .extended_leaf1_ecx = leaf_or_zeros(EXTENDED_LEAVES + 1).ecx,
        .xcr0 = leaf1.ecx & bit_OSXSAVE ? hfl_read_xcr0() | promised : 0,
    };
}

static bool passes(const features *machine, const features *gate) {
    const uint32_t missing =
        (gate->leaf1_ecx & ~machine->leaf1_ecx) | (gate->leaf7_ebx & ~machine->leaf7_ebx) |
        (gate->leaf7_ecx & ~machine->leaf7_ecx) | (gate->extended_leaf1_ecx & ~machine->extended_leaf1_ecx) |
        (gate->xcr0 & ~machine->xcr0);
    return missing == 0;
}

hfl_cpu_level hfl_cpu_detect(void) {
    const features machine = read_features();
    if (!passes(&machine, &sse4_gate)) {
        return HFL_CPU_BASELINE;
    }
    if (!passes(&machine, &avx2_gate)) {
        return HFL_CPU_SSE4;
    }
    return passes(&machine, &avx512_gate) ? HFL_CPU_AVX512 : HFL_CPU_AVX2;
}

/* Before Zen 3, AMD's cores and Hygon's run pdep as microcode, at up to hundreds of cycles. */
bool hfl_cpu_has_fast_pdep(void) {
    const uint32_t vendor = hfl_read_cpuid(0).ebx;
    const uint32_t signature = hfl_read_cpuid(1).eax;
    const uint32_t family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
    return (vendor != VENDOR_AMD && vendor != VENDOR_HYGON) || family >= FAMILY_ZEN_3;
}

#else

hfl_cpu_level hfl_cpu_detect(void) {
    return HFL_CPU_BASELINE;
}

#endif
