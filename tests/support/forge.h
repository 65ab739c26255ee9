/* Tampering with archives: finds their records and makes their checksums right again, so that a test or a
 * fuzzer reaches the code behind the checksums. The offsets of the fields are in frame/record.h. */
#ifndef TESTS_SUPPORT_FORGE_H
#define TESTS_SUPPORT_FORGE_H

#include "frame/record.h"

/* Where record `number` starts, going by the sizes in the headers; `size` if there are fewer. */
size_t forge_find_record(const uint8_t *archive, size_t size, size_t number);

/* Stores the low `width` bytes of `value`, lowest first. */
void forge_store(uint8_t *at, size_t width, uint64_t value);

/* Recomputes the check of one header, and nothing else. */
void forge_seal_header(uint8_t *header);

/* Recomputes all that derives from a hash: content hashes (of chunks without copies that decode), body
 * checks, frame ids, the header checks in index entries, index hashes and header checks. Sizes, offsets and
 * all else stay as they are. Takes any bytes, and stops at a record that reaches past their end. Aborts when
 * out of memory. */
void forge_seal(uint8_t *archive, size_t size);

#endif
