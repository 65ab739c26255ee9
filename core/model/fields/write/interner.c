#include "model/fields/write/interner.h"

enum {
    SLOT_BITS_MIN = 11,
    SLOT_BITS_STEP = 3,
    SLOT_BITS_MAX = 17,
    /* Below its greatest size, the table has this many slots for each entry. */
    SLOTS_PER_ENTRY = 4
};

static size_t size_of_slots(unsigned bits) {
    return (((size_t)1 << bits) + HFL_INTERNER_PROBES) * sizeof(uint32_t);
}

static void clear_slots(hfl_interner *interner, unsigned bits) {
    interner->slot_bits = (unsigned)hfl_min(bits, interner->slot_bits_max);
    interner->grows_at = bits < interner->slot_bits_max ? ((size_t)1 << bits) / SLOTS_PER_ENTRY : SIZE_MAX;
    memset(interner->slots, 0, size_of_slots(interner->slot_bits));
}

hfl_interner hfl_interner_for(hfl_table_writer *table, const uint8_t *text, size_t most) {
    hfl_interner interner = {.text = text, .entries = hfl_borrow(table, most * sizeof(hfl_slice))};
    interner.slot_bits_max = (unsigned)hfl_min(hfl_bit_width((uint32_t)most) + 1, SLOT_BITS_MAX);
    interner.slots = hfl_borrow(table, size_of_slots(interner.slot_bits_max));
    if (interner.slots != NULL) {
        clear_slots(&interner, SLOT_BITS_MIN);
    }
    return interner;
}

hfl_interner hfl_interner_grown(hfl_interner interner) {
    clear_slots(&interner, interner.slot_bits + SLOT_BITS_STEP);
    for (uint32_t id = 0; id < interner.count; id++) {
        hfl_find_or_enter(&interner, interner.entries[id], id);
    }
    return interner;
}
