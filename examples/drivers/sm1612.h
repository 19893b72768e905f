/* A driver for the SM1612 and AiP1612: two wires, most significant bit first, with a buzzer.
 * A function that returns bool says whether the chip answered. */
#ifndef SM1612_H
#define SM1612_H

#include <stdbool.h>
#include <stdint.h>

enum {
    SM1612_GRIDS = 7
};

/* The bit of the key between line K`k` and line KS`ks`, both from 1. */
#define SM1612_KEY(k, ks) (UINT32_C(1) << (2 * ((ks)-1) + (k)-1))

/* Blanks the display and turns it on, at a brightness from 0 to 7. */
bool sm1612_begin(uint8_t brightness);

/* Bit 0 of a pattern is SEG1. The grids past `count` go dark. */
bool sm1612_show(const uint8_t *patterns, uint8_t count);

bool sm1612_read_keys(uint32_t *keys);

/* Sounds for 0.25 s, or for 1 s. Showing and reading do not cut it short; another beep does. */
bool sm1612_beep(bool long_beep);

#endif
