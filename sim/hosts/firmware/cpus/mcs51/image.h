/* The program memory, as a file fills it. */
#ifndef SEGSIM_MCS51_IMAGE_H
#define SEGSIM_MCS51_IMAGE_H

#include <stddef.h>
#include <stdint.h>

#include "sim/base/error.h"

enum {
    SEGSIM_MCS51_CODE_SPACE = 1 << 16,
    SEGSIM_MCS51_ERASED = 0xFF,
    SEGSIM_MCS51_NO_OPCODE = 0xA5, /* the one that the 8051 lacks */
};

typedef struct segsim_mcs51_image {
    uint64_t size; /* that the file needs, which may exceed the arrays */
    uint8_t bytes[SEGSIM_MCS51_CODE_SPACE];
    /* The same, but with A5 where the file has nothing, so that a wild jump needs no check. */
    uint8_t opcodes[SEGSIM_MCS51_CODE_SPACE];
} segsim_mcs51_image;

/* Takes Intel HEX, and with `may_be_raw` also the bare bytes. Messages do not name the file. */
bool segsim_mcs51_load_image(segsim_mcs51_image *image, const char *bytes, size_t size,
                             bool may_be_raw, segsim_error *error);

static inline bool segsim_mcs51_is_filled(const segsim_mcs51_image *image, uint16_t address) {
    return image->opcodes[address] == image->bytes[address];
}

#endif
