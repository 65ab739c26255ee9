/* The few compiler extensions that the kernels need. gcc and clang have them all. */
#ifndef HFL_BASE_COMPILER_H
#define HFL_BASE_COMPILER_H

#include <stddef.h>
#include <stdint.h>

/* Steps of a kernel are inlined and their loops unrolled so that vectors stay in registers.
 * Where speed is not the point, doing so only multiplies the time to compile. */
#if defined(HFL_EMULATED) || defined(HFL_SANITIZED) || !defined(__OPTIMIZE__)
#define HFL_INLINE static inline
#define HFL_UNROLL
#else
#define HFL_INLINE static inline __attribute__((always_inline))
#ifdef __clang__
#define HFL_UNROLL _Pragma("clang loop unroll(full)")
#else
#define HFL_UNROLL _Pragma("GCC unroll 64")
#endif
#endif

#define HFL_NO_UNROLL _Pragma("GCC unroll 1")
#define HFL_NOINLINE __attribute__((noinline))
#define HFL_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define HFL_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* A hint reads nothing, so the address may lie outside any object. */
HFL_INLINE void hfl_prefetch_past(const uint8_t *base, size_t distance) {
    __builtin_prefetch((const void *)((uintptr_t)base + distance)); /* NOLINT(performance-no-int-to-ptr) */
}

#endif
