/* A driver for the SM1623B, with DOUT wired to DIN, and for the TM1628 and TM1668: a strobe bus,
 * least significant bit first. Nothing is acknowledged, so nothing can be seen to fail. */
#ifndef SM1623B_H
#define SM1623B_H

#include <stdint.h>

enum {
    SM1623B_GRIDS = 7
};

/* The bit of the key between line K`k` and line KS`ks`, both from 1. */
#define SM1623B_KEY(k, ks) (UINT32_C(1) << (3 * ((ks)-1) + (k)-1))

/* Blanks the display and turns it on, at a brightness from 0 to 7. */
void sm1623b_begin(uint8_t brightness);

/* Bit 0 of a pattern is SEG1. The grids past `count` go dark. */
void sm1623b_show(const uint8_t *patterns, uint8_t count);

uint32_t sm1623b_read_keys(void);

#endif
