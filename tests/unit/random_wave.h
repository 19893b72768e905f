/* Random changes of three channels, which a test writes in some format and then reads back. */
#ifndef SEGSIM_TESTS_RANDOM_WAVE_H
#define SEGSIM_TESTS_RANDOM_WAVE_H

#include "tests/unit/support.h"

enum {
    WAVE_CHANNELS = 3,
    MOST_WAVE_CHANGES = 20000,
};

/* A tick lasts 1 us. The first change is at tick 0, and ticks[count] is the end. */
typedef struct wave {
    size_t count;
    uint32_t ticks[MOST_WAVE_CHANGES + 1];
    uint8_t levels[MOST_WAVE_CHANGES]; /* a bit for each channel */
} wave;

/* Always the same for the same figures. It lasts until the next call. */
const wave *random_wave(size_t count, uint32_t longest_gap);

/* The file's signals must be the wave's channels. After the first half only `kept` are asked for.
 * The share that the reader claims to have read may be off by `share_error`. */
void assert_holds_wave(const char *path, const wave *wanted, unsigned kept, double share_error);

#endif
