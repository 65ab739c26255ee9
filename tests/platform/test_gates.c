/* The gates of the x86-64 sets, on imaginary machines. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/imaginary_cpu.h"
#include "simd/cpu.h"
#include "simd/sets.h"
#include "support/unit.h"

typedef struct {
    const char *name; /* the compiler's macro, where it has one */
    cpu_register home;
    unsigned bit;
    hfl_cpu_level needed_from;
} feature;

/* Numbered here on their own, not through <cpuid.h> as in the gates. */
static const feature features[] = {
    {"__SSE3__", LEAF1_ECX, 0, HFL_CPU_SSE4},
    {"__SSSE3__", LEAF1_ECX, 9, HFL_CPU_SSE4},
    {"__SSE4_1__", LEAF1_ECX, 19, HFL_CPU_SSE4},
    {"__SSE4_2__", LEAF1_ECX, 20, HFL_CPU_SSE4},
    {"__CRC32__", LEAF1_ECX, 20, HFL_CPU_SSE4},
    {"__MOVBE__", LEAF1_ECX, 22, HFL_CPU_AVX2},
    {"__POPCNT__", LEAF1_ECX, 23, HFL_CPU_SSE4},
    {"__XSAVE__", LEAF1_ECX, 26, HFL_CPU_AVX2},
    {"OSXSAVE", LEAF1_ECX, 27, HFL_CPU_AVX2},
    {"__AVX__", LEAF1_ECX, 28, HFL_CPU_AVX2},
    {"__BMI__", LEAF7_EBX, 3, HFL_CPU_AVX2},
    {"__AVX2__", LEAF7_EBX, 5, HFL_CPU_AVX2},
    {"__BMI2__", LEAF7_EBX, 8, HFL_CPU_AVX2},
    {"__LZCNT__", EXTENDED_LEAF1_ECX, 5, HFL_CPU_AVX2},
    {"XMM state", XCR0, 1, HFL_CPU_AVX2},
    {"YMM state", XCR0, 2, HFL_CPU_AVX2},
    {"__FMA__", LEAF1_ECX, 12, HFL_CPU_AVX512},
    {"__F16C__", LEAF1_ECX, 29, HFL_CPU_AVX512},
    {"__AVX512F__", LEAF7_EBX, 16, HFL_CPU_AVX512},
    {"__EVEX256__", LEAF7_EBX, 31, HFL_CPU_AVX512},
    {"__EVEX512__", LEAF7_EBX, 16, HFL_CPU_AVX512},
    {"__AVX512DQ__", LEAF7_EBX, 17, HFL_CPU_AVX512},
    {"__AVX512BW__", LEAF7_EBX, 30, HFL_CPU_AVX512},
    {"__AVX512VL__", LEAF7_EBX, 31, HFL_CPU_AVX512},
    {"__AVX512VBMI__", LEAF7_ECX, 1, HFL_CPU_AVX512},
    {"__AVX512VBMI2__", LEAF7_ECX, 6, HFL_CPU_AVX512},
    {"__GFNI__", LEAF7_ECX, 8, HFL_CPU_AVX512},
    {"__AVX512VPOPCNTDQ__", LEAF7_ECX, 14, HFL_CPU_AVX512},
    {"mask state", XCR0, 5, HFL_CPU_AVX512},
    {"state of the upper ZMM halves", XCR0, 6, HFL_CPU_AVX512},
    {"state of ZMM16 to ZMM31", XCR0, 7, HFL_CPU_AVX512},
};

enum {
    FEATURE_COUNT = sizeof features / sizeof *features,
    MACRO_NAME_MAX = 128
};

static void imagine_machine_without(const feature *missing) {
    imaginary_cpu_reset();
    imaginary_cpu[missing->home] &= ~(1U << missing->bit);
}

UNIT_TEST(each_missing_bit_closes_its_gate) {
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        imagine_machine_without(&features[i]);
        if (hfl_cpu_detect() + 1 != features[i].needed_from) {
            fail_msg("level %d without %s", (int)hfl_cpu_detect(), features[i].name);
        }
    }
}

UNIT_TEST(no_other_bit_is_needed) {
    for (hfl_cpu_level level = HFL_CPU_BASELINE; level <= HFL_CPU_AVX512; level++) {
        imaginary_cpu_reset();
        memset(imaginary_cpu + LEAF1_ECX, 0, (REGISTER_COUNT - LEAF1_ECX) * sizeof *imaginary_cpu);
        for (size_t i = 0; i < FEATURE_COUNT; i++) {
            imaginary_cpu[features[i].home] |= (uint32_t)(features[i].needed_from <= level)
                                               << features[i].bit;
        }
        assert_int_equal(hfl_cpu_detect(), level);
    }
}

UNIT_TEST(leaves_past_the_highest_are_not_believed) {
    for (cpu_register highest = HIGHEST_LEAF; highest <= HIGHEST_EXTENDED_LEAF; highest++) {
        imaginary_cpu_reset();
        imaginary_cpu[highest]--;
        assert_int_equal(hfl_cpu_detect(), HFL_CPU_SSE4);
    }
}

UNIT_TEST(a_system_that_saves_avx512_on_demand_opens_only_that_gate) {
    const uint32_t xmm_and_ymm = 6;
    imaginary_cpu_reset();
    imaginary_cpu[XCR0] = xmm_and_ymm;
    imaginary_cpu[SAVES_AVX512_ON_DEMAND] = true;
    assert_int_equal(hfl_cpu_detect(), HFL_CPU_AVX512);
    imaginary_cpu[LEAF7_ECX] = 0;
    assert_int_equal(hfl_cpu_detect(), HFL_CPU_AVX2);
    imaginary_cpu[XCR0] = 0;
    assert_int_equal(hfl_cpu_detect(), HFL_CPU_SSE4);
}

static bool read_macro(FILE *file, char name[MACRO_NAME_MAX]) {
    return fscanf(file, " #define %127s%*[^\n]", name) == 1;
}

static bool defines(FILE *file, const char *macro) {
    rewind(file);
    for (char name[MACRO_NAME_MAX]; read_macro(file, name);) {
        if (strcmp(name, macro) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_gated(const char *macro, hfl_cpu_level level) {
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        if (strcmp(macro, features[i].name) == 0) {
            imagine_machine_without(&features[i]);
            return hfl_cpu_detect() < level;
        }
    }
    return false;
}

static void assert_gate_covers_macros(const char *path, const char *telltale, hfl_cpu_level level) {
    FILE *baseline = fopen("core.macros", "r");
    FILE *macros = fopen(path, "r");
    assert_non_null(baseline);
    assert_non_null(macros);
    for (char macro[MACRO_NAME_MAX]; read_macro(macros, macro);) {
        const bool is_speed_hint = strstr(macro, "__FP_FAST_") == macro;
        if (!is_speed_hint && !defines(baseline, macro) && !is_gated(macro, level)) {
            fail_msg("%s has %s, which the gate does not check", path, macro);
        }
    }
    assert_true(defines(macros, telltale));
    assert_false(defines(baseline, telltale));
    fclose(macros);
    fclose(baseline);
}

UNIT_TEST(gates_cover_all_that_the_compiler_may_use) {
    assert_gate_covers_macros("sse4.macros", "__SSE4_2__", HFL_CPU_SSE4);
    assert_gate_covers_macros("avx2.macros", "__AVX2__", HFL_CPU_AVX2);
    assert_gate_covers_macros("avx512.macros", "__AVX512F__", HFL_CPU_AVX512);
}

/* These replace the library's installers, which the real machine may be unable to run. */
static hfl_cpu_level highest_installed = HFL_CPU_BASELINE;
static bool pdep_installed = false;

void hfl_install_sse4(hfl_kernels *kernels) {
    (void)kernels;
    highest_installed = HFL_CPU_SSE4;
}

void hfl_install_avx2_pdep(hfl_kernels *kernels) {
    (void)kernels;
    pdep_installed = true;
}

void hfl_install_avx2(hfl_kernels *kernels) {
    (void)kernels;
    highest_installed = HFL_CPU_AVX2;
}

void hfl_install_avx512(hfl_kernels *kernels) {
    (void)kernels;
    highest_installed = HFL_CPU_AVX512;
}

static bool dispatch_stops_at(hfl_cpu_level level) {
    static const char *const names[] = {"scalar", "sse4", "avx2", "avx512"};
    const char *chosen = "";
    unsetenv("HUFFLANE_KERNEL");
    bool right = hfl_kernel_resolve(NULL, &chosen) == HFL_OK && strcmp(chosen, names[level]) == 0;
    for (hfl_cpu_level forced = HFL_CPU_BASELINE; forced <= HFL_CPU_AVX512; forced++) {
        const hfl_status expected = forced <= level ? HFL_OK : HFL_ERROR_KERNEL_UNSUPPORTED;
        setenv("HUFFLANE_KERNEL", names[forced], 1);
        right &=
            hfl_kernel_resolve(names[forced], NULL) == expected && hfl_kernel_resolve(NULL, NULL) == expected;
    }
    return right && highest_installed == level;
}

/* Dispatch looks at the machine once, so each machine gets a process. */
static void assert_dispatch_stops_at(hfl_cpu_level level, bool with_pdep) {
    const pid_t child = fork();
    if (child == 0) {
        _exit(dispatch_stops_at(level) && pdep_installed == with_pdep ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

UNIT_TEST(nothing_behind_a_closed_gate_is_run_or_offered) {
    imaginary_cpu_reset();
    assert_dispatch_stops_at(HFL_CPU_AVX512, true);
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        imagine_machine_without(&features[i]);
        assert_dispatch_stops_at(features[i].needed_from - 1, features[i].needed_from > HFL_CPU_AVX2);
    }
}

UNIT_TEST(pdep_is_used_only_where_it_is_fast) {
    static const struct {
        const char *vendor;
        uint32_t signature;
        bool is_fast;
    } processors[] = {
        {"AuthenticAMD", 0x660F51, false},                                   /* Excavator */
        {"AuthenticAMD", 0x800F12, false},                                   /* Zen 1 */
        {"AuthenticAMD", 0x830F10, false},                                   /* Zen 2 */
        {"HygonGenuine", 0x900F01, false}, {"AuthenticAMD", 0xA00F11, true}, /* Zen 3 */
        {"AuthenticAMD", 0xB00F21, true},                                    /* Zen 5 */
        {"GenuineIntel", 0x0306C3, true},                                    /* Haswell */
    };
    for (size_t i = 0; i < sizeof processors / sizeof *processors; i++) {
        imaginary_cpu_reset();
        imaginary_cpu[LEAF7_ECX] = 0;
        imaginary_cpu[SIGNATURE] = processors[i].signature;
        memcpy(&imaginary_cpu[VENDOR], processors[i].vendor, sizeof *imaginary_cpu);
        assert_dispatch_stops_at(HFL_CPU_AVX2, processors[i].is_fast);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_missing_bit_closes_its_gate),
        cmocka_unit_test(no_other_bit_is_needed),
        cmocka_unit_test(leaves_past_the_highest_are_not_believed),
        cmocka_unit_test(a_system_that_saves_avx512_on_demand_opens_only_that_gate),
        cmocka_unit_test(pdep_is_used_only_where_it_is_fast),
        cmocka_unit_test(gates_cover_all_that_the_compiler_may_use),
        cmocka_unit_test(nothing_behind_a_closed_gate_is_run_or_offered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
