/* The light that one picture of the panel shows, gathered as a camera's shutter would. */
#ifndef SEGSIM_WINDOW_EXPOSURE_H
#define SEGSIM_WINDOW_EXPOSURE_H

#include "frontend/window/state/history.h"
#include "sim/render/panel.h"

/* Must stay where it is while it watches. */
typedef struct segsim_exposure {
    segsim_observer observer;
    uint64_t cycles;
    uint64_t on_cycles[SEGSIM_MAX_GRIDS][SEGSIM_SEG_LANES];
} segsim_exposure;

/* Watches this simulation until it is destroyed. */
void segsim_exposure_watch(segsim_exposure *exposure, segsim_sim *sim);

/* The mean of the whole frames since the last call, or else the last frame. Whole frames cannot
 * beat against the monitor. */
void segsim_expose_frames(segsim_exposure *exposure, const segsim_sim *sim,
                          segsim_panel_state *state);

/* Slow motion: the on-time from `start` until now. An LED that is on throughout looks as it does
 * when it is on for its whole slot. */
void segsim_expose_interval(const segsim_history *history, segsim_ns start,
                            segsim_panel_state *state);

#endif
