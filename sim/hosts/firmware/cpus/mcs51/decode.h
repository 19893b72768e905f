/* Takes an instruction apart without running it. */
#ifndef SEGSIM_MCS51_DECODE_H
#define SEGSIM_MCS51_DECODE_H

#include "sim/hosts/firmware/cpus/mcs51/image.h"

typedef struct segsim_mcs51_instruction {
    uint8_t opcode;
    uint8_t length;
    uint8_t addresses[2]; /* the direct addresses that it names, and then zeros */
    uint16_t constant;
    bool has_target;
    uint16_t target;
    bool is_call;
    bool falls_through; /* the next instruction can follow it */
    bool loops_forever; /* it always jumps to itself */
} segsim_mcs51_instruction;

segsim_mcs51_instruction segsim_mcs51_decode(const segsim_mcs51_image *image, uint16_t address);

/* In an opcode map that has one column for the lower digits 6 and 7, and one for 8 to F. */
static inline unsigned segsim_mcs51_column_of(uint8_t opcode) {
    static const uint8_t columns[16] = {0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7};
    return columns[opcode & 0x0F];
}

#endif
