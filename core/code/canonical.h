/* The canonical order of codewords (RFC 1951, 3.2.2): shorter first, then by symbol. */
#ifndef HFL_CODE_CANONICAL_H
#define HFL_CODE_CANONICAL_H

#include "hufflane.h"

static inline hfl_codeword hfl_codeword_plus(hfl_codeword codeword, uint64_t steps) {
    const uint64_t low = codeword.low + steps;
    return (hfl_codeword){codeword.high + (low < steps), low};
}

/* From the number of codewords of each length, the first codeword of each length from 1 to `longest`.
 * False if they do not fit into one prefix code. */
static inline bool hfl_first_codewords(hfl_codeword *first, const size_t *tally, unsigned longest) {
    /* More than any array has entries, and still safe to double. */
    const uint64_t plenty = UINT64_C(1) << 62;
    uint64_t vacant = 1;
    hfl_codeword next = {0, 0};
    for (unsigned length = 1; length <= longest; length++) {
        vacant = vacant < plenty ? 2 * vacant : vacant;
        if (tally[length] > vacant) {
            return false;
        }
        vacant -= tally[length];
        first[length] = (hfl_codeword){next.high << 1 | next.low >> 63, next.low << 1};
        next = hfl_codeword_plus(first[length], tally[length]);
    }
    return true;
}

#endif
