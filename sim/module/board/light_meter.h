/* A light meter on the output pins. An LED shines while its SEG and its GRID are both active, and
 * the meter sums that time over whole frames. It sees no register: its frames lock on to GRID1's
 * pulses, and run free in the dark. Times are oscillator cycles. */
#ifndef SEGSIM_BOARD_LIGHT_METER_H
#define SEGSIM_BOARD_LIGHT_METER_H

#include "models/spec.h"

enum {
    SEGSIM_SEG_LANES = 16 /* the SEG pins, rounded up to suit vector instructions */
};

typedef struct segsim_frame {
    uint16_t on_cycles[SEGSIM_MAX_GRIDS][SEGSIM_SEG_LANES];
    uint16_t lit[SEGSIM_MAX_GRIDS]; /* for each grid, the SEG pins with any on-time */
    uint16_t pulsed_grids;
    uint32_t cycles;       /* its length */
    uint32_t pulse_cycles; /* GRID1's pulse */
    uint32_t slot_cycles;  /* from GRID1 turning on to GRID2 turning on; 0 unless both did */
} segsim_frame;

typedef struct segsim_light {
    const segsim_spec *spec;
    uint64_t frame_start;
    uint64_t frame_end;
    uint64_t since;  /* the light is summed up to here */
    uint64_t onset;  /* when GRID1 last turned on; SEGSIM_NEVER after a frame in which it did not */
    uint32_t period; /* between its last two onsets, or 0 */
    uint16_t segs;
    uint16_t grids;
    unsigned pad_grids;
    segsim_frame current;
    segsim_frame last; /* the last whole frame */
} segsim_light;

void segsim_light_start(segsim_light *light, const segsim_spec *spec);

/* The active lines from `cycle` on. True if that began a frame early, as a restarted scan does. */
bool segsim_light_update(segsim_light *light, uint64_t cycle, uint16_t segs, uint16_t grids,
                         unsigned pad_grids);

/* To be called when time reaches light->frame_end. */
void segsim_light_end_frame(segsim_light *light);

/* Passes over whole frames that equal the last. */
void segsim_light_skip(segsim_light *light, uint64_t cycles);

#endif
