#include "hufflane-code/alphabet.h"

#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "hufflane-code/memory.h"

enum {
    FIRST_SLOT_COUNT = 64
};

/* The slot that holds `text`, or the empty one where it belongs. */
static uint32_t *find_slot(const symbol_set *alphabet, span text) {
    for (size_t at = (size_t)XXH3_64bits(text.at, text.size);; at++) {
        uint32_t *slot = &alphabet->slots[at & (alphabet->slot_count - 1)];
        if (*slot == 0 || span_equal(alphabet->symbols[*slot - 1].text, text)) {
            return slot;
        }
    }
}

static void double_slots(symbol_set *alphabet) {
    free(alphabet->slots);
    alphabet->slot_count = alphabet->slot_count > 0 ? 2 * alphabet->slot_count : FIRST_SLOT_COUNT;
    alphabet->slots = allocate(alphabet->slot_count, sizeof *alphabet->slots);
    for (size_t i = 0; i < alphabet->count; i++) {
        *find_slot(alphabet, alphabet->symbols[i].text) = (uint32_t)i + 1;
    }
}

symbol_entry *alphabet_find_or_add(symbol_set *alphabet, span text) {
    if (2 * alphabet->count >= alphabet->slot_count) {
        double_slots(alphabet);
    }
    uint32_t *slot = find_slot(alphabet, text);
    if (*slot == 0) {
        if (alphabet->count == ALPHABET_SYMBOLS_MAX) {
            return NULL;
        }
        alphabet->symbols =
            reserve(alphabet->symbols, &alphabet->capacity, alphabet->count + 1, sizeof(symbol_entry));
        alphabet->symbols[alphabet->count++] = (symbol_entry){.text = {copy_span(text), text.size}};
        *slot = (uint32_t)alphabet->count;
    }
    return &alphabet->symbols[*slot - 1];
}

symbol_entry *alphabet_find(const symbol_set *alphabet, span text) {
    const uint32_t slot = *find_slot(alphabet, text);
    return slot != 0 ? &alphabet->symbols[slot - 1] : NULL;
}

static int heavier_first(const void *left, const void *right) {
    const symbol_entry *a = left;
    const symbol_entry *b = right;
    if (a->weight != b->weight) {
        return a->weight > b->weight ? -1 : 1;
    }
    return span_compare(a->text, b->text);
}

void alphabet_sort_by_weight(symbol_set *alphabet) {
    if (alphabet->count > 0) {
        qsort(alphabet->symbols, alphabet->count, sizeof(symbol_entry), heavier_first);
    }
}

void alphabet_drop_last(symbol_set *alphabet) {
    const symbol_entry *last = &alphabet->symbols[--alphabet->count];
    free((void *)last->text.at);
    free(last->codeword);
}

void alphabet_free(symbol_set *alphabet) {
    while (alphabet->count > 0) {
        alphabet_drop_last(alphabet);
    }
    free(alphabet->symbols);
    free(alphabet->slots);
}
