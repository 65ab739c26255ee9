/* An x86-64 machine that a test makes up. Linking this replaces simd/x86_registers.c. */
#ifndef TESTS_PLATFORM_IMAGINARY_CPU_H
#define TESTS_PLATFORM_IMAGINARY_CPU_H

#include <stdint.h>

typedef enum {
    VENDOR, /* its first four letters */
    SIGNATURE,
    SAVES_AVX512_ON_DEMAND,
    HIGHEST_LEAF,
    HIGHEST_EXTENDED_LEAF,
    LEAF1_ECX,
    LEAF7_EBX,
    LEAF7_ECX,
    EXTENDED_LEAF1_ECX,
    XCR0,
    REGISTER_COUNT
} cpu_register;

extern uint32_t imaginary_cpu[REGISTER_COUNT];

/* Gives the machine every leaf and every feature. */
void imaginary_cpu_reset(void);

#endif
