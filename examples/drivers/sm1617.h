/* A driver for the SM1617 and TM1637: two wires, least significant bit first.
 * A function that returns bool says whether the chip answered. */
#ifndef SM1617_H
#define SM1617_H

#include <stdbool.h>
#include <stdint.h>

enum {
    SM1617_GRIDS = 6,
    SM1617_NO_KEY = 0xFF,
};

/* The code of the key between line K`k` and line KS`ks`, both from 1. */
#define SM1617_KEY(k, ks) (0x100 - 8 * (k) - (ks))

/* Blanks the display and turns it on, at a brightness from 0 to 7. */
bool sm1617_begin(uint8_t brightness);

/* Bit 0 of a pattern is SEG1. The grids past `count` go dark. */
bool sm1617_show(const uint8_t *patterns, uint8_t count);

/* The chip reports one key at a time. */
bool sm1617_read_key(uint8_t *code);

#endif
