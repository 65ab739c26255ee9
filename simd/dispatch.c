/* Builds, once, the kernel sets that this machine can run, and finds them by name. */
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "simd/cpu.h"
#include "simd/sets.h"

#if defined(HFL_EMULATED) || defined(__x86_64__)
#define ON_X86_64(installer) installer

/* So "avx2" names the best set for any processor that has AVX2. */
static void install_pdep_if_fast(hfl_kernels *kernels) {
    if (hfl_cpu_has_fast_pdep()) {
        hfl_install_avx2_pdep(kernels);
    }
}
#else
#define ON_X86_64(installer) NULL
#endif

#if defined(HFL_EMULATED) || defined(__AARCH64EL__)
#define ON_AARCH64(installer) installer
#else
#define ON_AARCH64(installer) NULL
#endif

#ifdef __wasm__
#define ON_WASM(installer) installer
#else
#define ON_WASM(installer) NULL
#endif

/* Slowest first. */
enum {
    REFERENCE,
    SCALAR,
    SIMD128,
    NEON,
    SSE4,
    AVX2_NOPDEP,
    AVX2,
    AVX512,
    SET_COUNT
};

static const struct {
    const char *name;
    void (*install)(hfl_kernels *kernels); /* NULL if the set is for another architecture */
    unsigned below;
    hfl_cpu_level gate;
} recipes[SET_COUNT] = {
    [REFERENCE] = {"reference", hfl_install_reference, REFERENCE, HFL_CPU_BASELINE},
    [SCALAR] = {"scalar", hfl_install_scalar, REFERENCE, HFL_CPU_BASELINE},
    [SIMD128] = {"simd128", ON_WASM(hfl_install_sse4), SCALAR, HFL_CPU_BASELINE},
    [NEON] = {"neon", ON_AARCH64(hfl_install_neon), SCALAR, HFL_CPU_BASELINE},
    [SSE4] = {"sse4", ON_X86_64(hfl_install_sse4), SCALAR, HFL_CPU_SSE4},
    [AVX2_NOPDEP] = {"avx2-nopdep", ON_X86_64(hfl_install_avx2), SCALAR, HFL_CPU_AVX2},
    [AVX2] = {"avx2", ON_X86_64(install_pdep_if_fast), AVX2_NOPDEP, HFL_CPU_AVX2},
    [AVX512] = {"avx512", ON_X86_64(hfl_install_avx512), AVX2, HFL_CPU_AVX512},
};

/* Written only under `sets_built`. A set that cannot run here is left without a name. */
static hfl_once sets_built = HFL_ONCE_INIT;
static hfl_kernels sets[SET_COUNT];
static const hfl_kernels *fastest;

static void build_sets(void) {
    const hfl_cpu_level level = hfl_cpu_detect();
    for (size_t i = 0; i < SET_COUNT; i++) {
        /* An installer is compiled with the flags of its set, so it too must stay behind the gate. */
        if (recipes[i].install != NULL && recipes[i].gate <= level) {
            sets[i] = sets[recipes[i].below];
            sets[i].name = recipes[i].name;
            recipes[i].install(&sets[i]);
            fastest = &sets[i];
        }
    }
}

static hfl_status select_by_name(const char *name, const hfl_kernels **kernels) {
    for (size_t i = 0; i < SET_COUNT; i++) {
        if (strcmp(name, recipes[i].name) != 0) {
            continue;
        }
        if (sets[i].name == NULL) {
            return HFL_ERROR_KERNEL_UNSUPPORTED;
        }
        *kernels = &sets[i];
        return HFL_OK;
    }
    return HFL_ERROR_KERNEL_UNKNOWN;
}

static const char *default_name(void) {
    const char *forced = getenv("HUFFLANE_KERNEL");
    return forced != NULL && forced[0] != '\0' ? forced : fastest->name;
}

hfl_status hfl_kernels_select(const char *name, const hfl_kernels **kernels) {
    hfl_run_once(&sets_built, build_sets);
    return select_by_name(name != NULL ? name : default_name(), kernels);
}

const char *hfl_kernel_name(size_t index) {
    size_t listed = 0;
    for (size_t i = 0; i < SET_COUNT; i++) {
        if (recipes[i].install != NULL && listed++ == index) {
            return recipes[i].name;
        }
    }
    return NULL;
}

hfl_status hfl_kernel_resolve(const char *name, const char **resolved) {
    const hfl_kernels *kernels = NULL;
    const hfl_status status = hfl_kernels_select(name, &kernels);
    if (status == HFL_OK && resolved != NULL) {
        *resolved = kernels->name;
    }
    return status;
}
