/* A short cut through the middle of a byte. Those clocks only shift bits, so the chip, the decoder
 * and the wires can each be brought to the end of them at once. */
#ifndef SEGSIM_CIRCUIT_CLOCK_BURST_H
#define SEGSIM_CIRCUIT_CLOCK_BURST_H

#include "sim/module/module.h"

/* In each clock CLK is driven low, the data line changes half way through the low time, and CLK is
 * driven high. A host that reads sends FF with the data line released. */
typedef struct segsim_clock_burst {
    uint8_t byte;
    unsigned first_clock; /* of the byte, from 0; the clock before it has just risen */
    segsim_drive one;     /* how the host sends a 1 */
    segsim_ns high;
    segsim_ns low;
} segsim_clock_burst;

/* Sends the clocks that come before the edge that completes the byte, and stops at the rise of the
 * last. A read stops before the chip's output changes. Returns how many clocks that was. It sends
 * none if they would end after `until`, or if anything else could happen meanwhile. */
unsigned segsim_drive_clock_burst(segsim_module *module, const segsim_clock_burst *burst,
                                  segsim_ns until);

#endif
