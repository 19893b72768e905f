/* Finds a picture that keeps going dark for long enough to be seen, but too briefly for a blink. */
#ifndef SEGSIM_DIAGNOSTICS_FLICKER_H
#define SEGSIM_DIAGNOSTICS_FLICKER_H

#include "sim/module/diagnostics/diagnostics.h"

/* All 0 to begin with. */
typedef struct segsim_flicker_check {
    bool lit;
    bool ever_lit;
    bool by_switch; /* the display was turned off, rather than cleared */
    segsim_ns went_dark;
    segsim_ns came_on;
    unsigned gaps;
} segsim_flicker_check;

/* The panel has just lit up or gone dark. `frame_time` is the shortest gap that can be seen. */
void segsim_flicker_check_change(segsim_flicker_check *flicker, bool lit, bool display_on,
                                 segsim_ns frame_time, segsim_diagnostics *diagnostics,
                                 segsim_ns now);

#endif
