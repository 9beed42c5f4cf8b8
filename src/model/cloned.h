/* Vector instructions that are chosen at run time. */
#pragma once

#include <stdlib.h> /* defines __GLIBC__ */

/* Compiles a function once more for AVX2. Not under a sanitizer: the loader picks a clone before
 * the sanitizer's run-time library is ready, which crashes it. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define PS_CLONED __attribute__((target_clones("avx2", "default")))
#else
#define PS_CLONED
#endif
