#include "sim/hosts/firmware/cpus/mcs51/decode.h"

#include <string.h>

/* A letter for each byte after the opcode: d is a direct address, b a bit and # a constant. A
 * target is relative (r), near (n) or long (LL). instructions.c has the opcode map. */
/* clang-format off */
static const char operands[16][8][3] = {
    /*       0     1    2     3     4     5     @Ri   Rn */
    /* 0 */ {"",   "n", "LL", "",   "",   "d",  "",   ""},
    /* 1 */ {"br", "n", "LL", "",   "",   "d",  "",   ""},
    /* 2 */ {"br", "n", "",   "",   "#",  "d",  "",   ""},
    /* 3 */ {"br", "n", "",   "",   "#",  "d",  "",   ""},
    /* 4 */ {"r",  "n", "d",  "d#", "#",  "d",  "",   ""},
    /* 5 */ {"r",  "n", "d",  "d#", "#",  "d",  "",   ""},
    /* 6 */ {"r",  "n", "d",  "d#", "#",  "d",  "",   ""},
    /* 7 */ {"r",  "n", "b",  "",   "#",  "d#", "#",  "#"},
    /* 8 */ {"r",  "n", "b",  "",   "",   "dd", "d",  "d"},
    /* 9 */ {"##", "n", "b",  "",   "#",  "d",  "",   ""},
    /* A */ {"b",  "n", "b",  "",   "",   "",   "d",  "d"},
    /* B */ {"b",  "n", "b",  "",   "#r", "dr", "#r", "#r"},
    /* C */ {"d",  "n", "b",  "",   "",   "d",  "",   ""},
    /* D */ {"d",  "n", "b",  "",   "",   "dr", "",   "r"},
    /* E */ {"",   "n", "",   "",   "",   "d",  "",   ""},
    /* F */ {"",   "n", "",   "",   "",   "d",  "",   ""},
};
/* clang-format on */

static bool always_leaves(uint8_t opcode) {
    /* LJMP, RET, RETI, JMP and SJMP, and then AJMP. */
    static const uint8_t jumps[] = {0x02, 0x22, 0x32, 0x73, 0x80, SEGSIM_MCS51_NO_OPCODE};
    return memchr(jumps, opcode, sizeof jumps) || (opcode & 0x1F) == 0x01;
}

segsim_mcs51_instruction segsim_mcs51_decode(const segsim_mcs51_image *image, uint16_t address) {
    const uint8_t opcode = image->opcodes[address];
    const char *letters = operands[opcode >> 4][segsim_mcs51_column_of(opcode)];
    segsim_mcs51_instruction it = {
        .opcode = opcode,
        .length = (uint8_t)(1 + strlen(letters)),
        .has_target = strpbrk(letters, "rnL") != NULL,
        .is_call = opcode == 0x12 || (opcode & 0x1F) == 0x11,
        .falls_through = !always_leaves(opcode),
    };
    const unsigned next = (unsigned)address + it.length;
    for (unsigned i = 0; letters[i]; i++) {
        const uint8_t byte = image->bytes[(uint16_t)(address + 1 + i)];
        switch (letters[i]) {
        case 'd':
            it.addresses[i] = byte;
            break;
        case 'b':
            it.addresses[i] = (uint8_t)(byte < 0x80 ? 0x20 + byte / 8 : byte & 0xF8);
            break;
        case '#':
            it.constant = (uint16_t)(it.constant << 8 | byte);
            break;
        case 'r':
            it.target = (uint16_t)(next + (unsigned)(int8_t)byte);
            break;
        case 'n':
            it.target = (uint16_t)((next & 0xF800) | (opcode & 0xE0U) << 3 | byte);
            break;
        default:
            it.target = (uint16_t)(it.target << 8 | byte);
        }
    }
    it.loops_forever = it.has_target && !it.falls_through && it.target == address;
    return it;
}
